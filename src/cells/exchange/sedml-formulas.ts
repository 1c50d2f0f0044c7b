import { add } from "../../engine/expr/algebra.ts";
import { type Expr, named, number, type Operator, rewrite, TIME } from "../../engine/expr/expr.ts";
import { printFormula } from "../../engine/expr/print.ts";
import { spell } from "../../engine/formula/spelling.ts";
import { InputError } from "../../engine/problem.ts";
import type { Generator, Variable } from "../../formats/sedml/generators.ts";
import { timeNameIn } from "../../formats/sedml/quantities.ts";
import type { Task } from "../../formats/sedml/tasks.ts";

export const tasksOf = ({ variables }: Generator): Task[] => [
  ...new Set([...variables.values()].flatMap(({ task }) => task ?? [])),
];

/** Over the columns of a run. A range stands for whatever is set to it. */
function readingOf({ readings, given }: Variable): Expr | undefined {
  if (given) return given.length === 1 ? number(given[0]) : undefined;
  const [[leg, reading]] = readings;
  if (reading === TIME) return add(TIME, number(leg.origin));
  if (reading.kind !== "number") {
    const aliasOf = (name: string) => leg.model.net.observers.find((each) => each.name === name)?.alias;
    return rewrite(reading, (part) => (part.kind === "name" ? named(aliasOf(part.name) ?? part.name) : undefined));
  }
  const follows = (name: string) =>
    [...readings].every(
      ([{ changes }, value]) =>
        JSON.stringify(changes.findLast((each) => each.name === name)?.value ?? value) === JSON.stringify(value),
    );
  const follower = leg.changes.find(({ name }) => follows(name));
  return follower && named(follower.name);
}

/** A column or a formula of one task, which a view can list. Undefined if it takes more. */
export function columnOf(generator: Generator): string | undefined {
  const [task, second] = tasksOf(generator);
  let isPossible = task !== undefined && !second;
  const expr = rewrite(generator.formula, (part) => {
    const variable = part.kind === "name" ? generator.variables.get(part.name) : undefined;
    const reading = variable && !variable.reduction ? readingOf(variable) : undefined;
    if (part.kind === "call" || (variable && !reading)) isPossible = false;
    return reading;
  });
  return isPossible ? printFormula(expr, () => timeNameIn(task.legs[0].model.net)) : undefined;
}

const SIGNS: Partial<Record<Operator, string>> = {
  ...{ add: "+", sub: "-", mul: "*", div: "/", pow: "^", and: "and", or: "or" },
  ...{ lt: "<", le: "<=", gt: ">", ge: ">=", eq: "==", ne: "!=" },
};
const LACKING = ["asinh", "acosh", "atanh", "factorial", "binomial", "product", "variance", "se", "count", "length"];

/** In the language of a formula cell. `cellOf` gives the simulation of a task. */
export function lineOf({ formula, variables }: Generator, cellOf: (task: Task) => string): string {
  function called(name: string, args: readonly string[]): string {
    if (LACKING.includes(name)) throw new InputError(`a formula cell has no ${name}`);
    return `${name}(${args.join(", ")})`;
  }
  function print(expr: Expr, leaf: (name: string) => string): string {
    if (expr.kind === "number") return String(expr.value);
    if (expr.kind !== "op" && expr.kind !== "call") return leaf(expr.kind === "name" ? expr.name : "time");
    const args = expr.args.map((arg) => print(arg, leaf));
    if (expr.kind === "call") return called(expr.name, args);
    const parts = args.map((text) => (/^[^ -]+$/.test(text) ? text : `(${text})`));
    if (expr.op === "neg" || expr.op === "not") return (expr.op === "neg" ? "-" : "not ") + parts[0];
    if (expr.op === "if") return `${parts[0]} ? ${parts[1]} : ${parts[2]}`;
    return SIGNS[expr.op] ? parts.join(` ${SIGNS[expr.op]} `) : called(expr.op, args);
  }
  return print(formula, (id) => {
    const variable = variables.get(id) as Variable;
    const { task, reduction } = variable;
    const reading = readingOf(variable);
    if (!reading || (reduction && (!task || reduction.over === "repeats")))
      throw new InputError("it mixes data or repeats into a formula");
    const text = print(reading, (name) => spell({ cell: cellOf(task as Task), name }));
    return reduction ? called(reduction.aggregate, [text]) : text;
  });
}
