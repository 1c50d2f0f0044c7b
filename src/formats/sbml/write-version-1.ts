import { type Tag, tag } from "../xml-writer.ts";
import { isTag } from "./markup.ts";

const LOGIC = new Set(["and", "or", "not", "xor"]);
const TESTS = new Set([...LOGIC, "eq", "neq", "lt", "leq", "gt", "geq", "true", "false"]);
/** In Version 2 every element may have an id and a name. */
const NAMELESS = /^(listOf|\w+Rule$|\w+Assignment$|kineticLaw|trigger|delay|priority|constraint|unit$)/;

const cn = (value: number) => tag("cn", {}, String(value));
const applied = (operator: string, ...args: Tag[]) => tag("apply", {}, tag(operator), args);
const either = (test: Tag, then: Tag, otherwise: Tag) =>
  tag("piecewise", {}, tag("piece", {}, then, test), tag("otherwise", {}, otherwise));

/** Level 3 Version 1 has no `min` and `max`, and keeps numbers and truth values apart. */
export function inVersion1(element: Tag): Tag {
  const { name, attributes, content } = element;
  const isTest = name === "trigger" || name === "constraint";
  const parts = content.map((part) => {
    if (!isTag(part)) return part;
    return part.name === "math" ? { ...part, content: [typed(part.content[0] as Tag, isTest)] } : inVersion1(part);
  });
  return tag(name, NAMELESS.test(name) ? { ...attributes, id: undefined, name: undefined } : attributes, parts);
}

function typed(math: Tag, asTest: boolean): Tag {
  const operands = math.content.filter(isTag);
  const operator = math.name === "apply" ? operands[0].name : math.name;
  const isWanted = (index: number) => LOGIC.has(operator) || (operator === "piece" && index === 1);
  const parts = operands.map((part, index) =>
    math.name === "apply" && index === 0 ? part : typed(part, isWanted(index)),
  );
  let result = math.name === "cn" || parts.length === 0 ? math : { ...math, content: parts };
  if (operator === "min" || operator === "max") {
    result = parts.slice(1).reduce((a, b) => either(applied(operator === "min" ? "lt" : "gt", b, a), b, a));
  }
  if (TESTS.has(operator) === asTest) return result;
  return asTest ? applied("neq", result, cn(0)) : either(result, cn(1), cn(0));
}
