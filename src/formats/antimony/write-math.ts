import { InputError } from "../../engine/problem.ts";
import { SYMBOLS } from "../sbml/mathml.ts";
import type { XmlElement } from "../xml.ts";

const [LOGIC, COMPARISON, SUM, PRODUCT, PREFIX, POWER, ATOM] = [1, 2, 3, 4, 5, 6, 7];

const SIGNS = new Map<string, readonly [sign: string, level: number]>([
  ["or", [" || ", LOGIC]],
  ["and", [" && ", LOGIC]],
  ["eq", [" == ", COMPARISON]],
  ["neq", [" != ", COMPARISON]],
  ["lt", [" < ", COMPARISON]],
  ["leq", [" <= ", COMPARISON]],
  ["gt", [" > ", COMPARISON]],
  ["geq", [" >= ", COMPARISON]],
  ["plus", [" + ", SUM]],
  ["minus", [" - ", SUM]],
  ["times", ["*", PRODUCT]],
  ["divide", ["/", PRODUCT]],
  ["power", ["^", POWER]],
]);
/** Without a qualifier. Antimony's own `log` is the natural logarithm. */
const FUNCTIONS = new Map([
  ["log", "log10"],
  ["root", "sqrt"],
]);

type Printed = readonly [text: string, level: number];

/** MathML as Antimony writes it. */
export function writeFormula(root: XmlElement, nameOf: (id: string) => string): string {
  const within = (part: XmlElement, least: number): string => {
    const [text, level] = print(part);
    return level < least ? `(${text})` : text;
  };
  const called = (name: string, args: readonly XmlElement[]): Printed => [
    `${name}(${args.map((arg) => within(arg, 0)).join(", ")})`,
    ATOM,
  ];

  function print(element: XmlElement): Printed {
    const { name, text, children } = element;
    if (name === "ci") return [nameOf(text), ATOM];
    if (name === "csymbol")
      return [element.attributes.get("definitionURL")?.replace(SYMBOLS, "").replace("distrib/", "") ?? "", ATOM];
    if (name === "cn") {
      const digits = element.content.map((part) => (typeof part === "string" ? part.trim() : "e")).join("");
      return [digits, digits.startsWith("-") ? PREFIX : ATOM];
    }
    if (name === "piecewise")
      return called(
        name,
        children.flatMap((piece) => piece.children),
      );
    if (name === "logbase" || name === "degree" || name === "math") return print(children[0]);
    if (name !== "apply") {
      if (children.length > 0) throw new InputError(`Antimony has no counterpart of MathML's <${name}>`);
      return [name, ATOM];
    }
    const [head, ...args] = children;
    if (args.length === 1 && (head.name === "minus" || head.name === "not"))
      return [(head.name === "not" ? "!" : "-") + within(args[0], ATOM), PREFIX];
    const [sign, level = ATOM] = SIGNS.get(head.name) ?? [];
    if (!sign || args.length < 2)
      return called((args.length === 1 && FUNCTIONS.get(head.name)) || print(head)[0], args);
    const chains = level === SUM || level === PRODUCT;
    return [args.map((arg, i) => within(arg, i === 0 && chains ? level : level + 1)).join(sign), level];
  }

  return print(root)[0];
}
