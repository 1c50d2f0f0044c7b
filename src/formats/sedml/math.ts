import { applyTo } from "../../engine/expr/algebra.ts";
import { BUILTINS } from "../../engine/expr/builtins.ts";
import { type Expr, number, rewrite } from "../../engine/expr/expr.ts";
import { contentOf, readMathml } from "../sbml/mathml.ts";
import { BUILT_IN } from "../sbml/operators.ts";
import { child, errorAt, type XmlElement } from "../xml.ts";
import { idOf, membersOf, numberOf, textOf } from "./document.ts";
import { withChildren } from "./xpath.ts";

const total = (values: number[]) => values.reduce((sum, value) => sum + value, 0);
const mean = (values: number[]) => total(values) / values.length;
function variance(values: number[]): number {
  const centre = mean(values);
  return total(values.map((value) => (value - centre) ** 2)) / (values.length - 1);
}

/** What turns many values into one. */
export const AGGREGATES = {
  min: (values) => values.reduce((a, b) => Math.min(a, b), Infinity),
  max: (values) => values.reduce((a, b) => Math.max(a, b), -Infinity),
  sum: total,
  product: (values) => values.reduce((a, b) => a * b, 1),
  mean,
  variance,
  std: (values) => Math.sqrt(variance(values)),
  se: (values) => Math.sqrt(variance(values) / values.length),
  median(values) {
    const [sorted, middle] = [values.toSorted((a, b) => a - b), (values.length - 1) / 2];
    return values.some(Number.isNaN) ? Number.NaN : (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
  },
  count: (values) => values.filter((value) => value !== 0).length,
  length: (values) => values.length,
} satisfies Record<string, (values: number[]) => number>;
export type Aggregate = keyof typeof AGGREGATES;

/** An aggregate becomes a call. Some tools write it as MathML's own function of one argument. */
function withAggregates(element: XmlElement): XmlElement {
  const [head, ...args] = element.name === "apply" ? element.children : [];
  const name = /sed-ml\.org\/#(\w+)$/.exec(textOf(head, "definitionURL") ?? "")?.[1] ?? head?.name;
  const isAggregate = args.length === 1 && ["min", "max", "sum", "product"].includes(name);
  return withChildren(element, (inner) => [
    isAggregate && inner === head ? { ...head, name: "ci", text: name, children: [] } : withAggregates(inner),
  ]);
}

/** The formula of a calculation, with its parameters put in. It has operations, names, and calls of aggregates. */
export function mathOf(calculation: XmlElement): Expr {
  const content = contentOf(child(calculation, "math"));
  if (!content) throw errorAt(calculation, `<${calculation.name}> has no formula`);
  const parameters = new Map(
    membersOf(calculation, "listOfParameters").map((each) => [idOf(each), number(numberOf(each, "value"))]),
  );
  return rewrite(readMathml(withAggregates(content)), (part) => {
    if (part.kind === "name") return parameters.get(part.name);
    if (part.kind === "ref") throw errorAt(calculation, "a formula can read the time only through a variable");
    if (part.kind !== "call") return undefined;
    if (part.args.length === 1 && Object.hasOwn(AGGREGATES, part.name)) return part;
    const builtIn = part.name.startsWith(BUILT_IN) && BUILTINS.get(part.name.slice(BUILT_IN.length));
    if (builtIn) return builtIn.expand(part.args);
    throw errorAt(calculation, `the function ${part.name.replace(BUILT_IN, "")} is not supported`);
  });
}

/** A calculation of one value, simplified. `other` gives what a name stands for that is no variable. */
export function calculated(
  calculation: XmlElement,
  read: (variable: XmlElement) => Expr,
  other: (name: string) => Expr | undefined = () => undefined,
): Expr {
  const variables = new Map(membersOf(calculation, "listOfVariables").map((each) => [idOf(each), each]));
  return rewrite(mathOf(calculation), (part) => {
    if (part.kind === "op") return applyTo(part.op, part.args);
    if (part.kind === "call") return part.args[0];
    if (part.kind !== "name") return undefined;
    const variable = variables.get(part.name);
    const value = variable ? read(variable) : other(part.name);
    if (!value) throw errorAt(calculation, `its formula uses ${part.name}, which is not declared`);
    return value;
  });
}
