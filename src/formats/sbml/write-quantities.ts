import { namesIn } from "../../engine/convert/symbolic.ts";
import { mul, sum } from "../../engine/expr/algebra.ts";
import { type Expr, named, number, refsOf } from "../../engine/expr/expr.ts";
import { parseFormula } from "../../engine/expr/parse.ts";
import { evaluateConstants } from "../../engine/net/constants.ts";
import type { Net } from "../../engine/net/net.ts";
import { type Tag, tag } from "../xml-writer.ts";
import { effectsOf, flows, type WriteContext } from "./write-context.ts";
import { describe, writeDouble, writeMathml } from "./write-elements.ts";

/** Collects initial assignments and rules. */
export class Definitions {
  readonly initialAssignments: Tag[] = [];
  readonly rules: Tag[] = [];
  readonly #constants: ReadonlySet<string>;

  constructor({ net, ids }: WriteContext) {
    this.#constants = new Set(net.constants.map(({ name }) => ids.of(name)));
  }

  isConstant(expr: Expr): boolean {
    return refsOf(expr).length === 0 && [...namesIn(expr)].every((id) => this.#constants.has(id));
  }

  define(kind: "initialAssignment" | "assignmentRule" | "rateRule", id: string, formula: Expr): void {
    if (kind === "initialAssignment") this.initialAssignments.push(tag(kind, { symbol: id }, writeMathml(formula)));
    else this.rules.push(tag(kind, { variable: id }, writeMathml(formula)));
  }
}

/**
 * The compartment of each species that came from SBML, by name. It shows in the observers that give the column
 * `[S]`, as `S/C`, or that give the amount, as `concentration*C`.
 */
function compartmentsOf({ observers, constants, places }: Net): Map<string, string> {
  const formulas = new Map(observers.map(({ name, formula }) => [name, formula]));
  const sizes = new Set([...constants, ...observers, ...places.filter(({ signed }) => signed)].map(({ name }) => name));
  const operands = (formula: string | undefined, op: string) => {
    const expr = parseFormula(formula ?? "0");
    const args = expr.kind === "op" && expr.op === op && expr.args.length === 2 ? expr.args : [];
    return args.map((arg) => (arg.kind === "name" ? arg.name : ""));
  };
  const found = observers.flatMap(({ name, alias, formula }) => {
    const species = /^\[(.+)\]$/.exec(alias ?? "")?.[1] ?? "";
    const [amount, divisor] = operands(formula, "div");
    const [concentration, factor] = operands(formulas.get(species), "mul");
    const size = amount === species ? divisor : [name, formula].includes(concentration) ? factor : "";
    return species && sizes.has(size) ? [[species, size] as const] : [];
  });
  const species = new Set(found.map(([name]) => name));
  return new Map(found.filter(([, size]) => !species.has(size)));
}

/** Places are species counted as amounts. Signed places, constants and observers are parameters. */
export function writeQuantities(context: WriteContext, definitions: Definitions) {
  const { net, ids } = context;
  const written = { compartments: [] as Tag[], species: [] as Tag[], parameters: [] as Tag[] };
  const compartments = compartmentsOf(net);
  const sizes = new Set(compartments.values());
  let whole: string | undefined;

  function compartmentOf(name: string): string {
    const own = compartments.get(name);
    if (own !== undefined) return ids.of(own);
    if (whole === undefined) {
      whole = ids.fresh("compartment");
      written.compartments.push(tag("compartment", { id: whole, spatialDimensions: 3, size: 1, constant: true }));
    }
    return whole;
  }

  function declare(
    node: { name: string; comment?: string },
    start: Expr | undefined,
    constant: boolean,
    counted = false,
  ) {
    const id = ids.of(node.name);
    const value = start?.kind === "number" ? writeDouble(start.value) : undefined;
    if (start && value === undefined) definitions.define("initialAssignment", id, start);
    const described = describe(id, node);
    if (sizes.has(node.name)) {
      written.compartments.push(tag("compartment", { ...described, spatialDimensions: 3, size: value, constant }));
    } else if (counted || compartments.has(node.name)) {
      const amount = { compartment: compartmentOf(node.name), initialAmount: value, hasOnlySubstanceUnits: true };
      const boundaryCondition = constant || !counted;
      written.species.push(tag("species", { ...described, ...amount, boundaryCondition, constant }));
    } else written.parameters.push(tag("parameter", { ...described, value, constant }));
  }

  const numbers = evaluateConstants(net);
  for (const constant of net.constants) {
    const { name, type } = constant;
    // SBML has only real numbers, so a formula would not round as an int does.
    const kept = type === "double";
    const formula = kept ? context.resolve(constant.values[0], { type: "constant", name }, "values") : undefined;
    declare(constant, formula ?? number(numbers.get(name) as number), true);
  }
  const flowsInto = signedFlows(context);
  for (const place of net.places) {
    const { name, marking, fixed = false, signed } = place;
    const start = context.resolve(marking, { type: "place", name }, "marking");
    declare(place, start, fixed, !signed);
    const terms = flowsInto.get(name);
    if (terms) definitions.define("rateRule", ids.of(name), sum(terms));
  }
  for (const observer of net.observers) {
    const { name, formula } = observer;
    declare(observer, undefined, false);
    definitions.define("assignmentRule", ids.of(name), context.resolve(formula, { type: "observer", name }, "formula"));
  }
  const lostAliases: string[] = [];
  for (const { name, alias } of net.observers) {
    if (!alias || (alias.startsWith("[") && compartments.has(alias.slice(1, -1)))) continue;
    if (ids.fresh(alias) === alias) {
      declare({ name: alias }, undefined, false);
      definitions.define("assignmentRule", alias, named(ids.of(name)));
    } else lostAliases.push(alias);
  }
  context.lose("Observers lose their second column names", lostAliases);
  return written;
}

function signedFlows({ steps }: WriteContext): Map<string, Expr[]> {
  const terms = new Map<string, Expr[]>();
  for (const step of steps.filter(({ node }) => flows(node))) {
    for (const { node, change } of effectsOf(step).filter(({ node }) => node.signed && !node.fixed)) {
      const term = mul(change, named(step.id));
      if (!terms.get(node.name)?.push(term)) terms.set(node.name, [term]);
    }
  }
  return terms;
}
