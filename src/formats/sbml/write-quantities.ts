import { namesIn } from "../../engine/convert/symbolic.ts";
import { mul, sum } from "../../engine/expr/algebra.ts";
import { type Expr, named, number, refsOf } from "../../engine/expr/expr.ts";
import { parseFormula } from "../../engine/expr/parse.ts";
import { constantEvaluator, drawnConstants } from "../../engine/net/constants.ts";
import type { Place } from "../../engine/net/net.ts";
import { isUpdate } from "../../engine/net/rules.ts";
import { child } from "../xml.ts";
import { type Tag, tag } from "../xml-writer.ts";
import { effectsOf, flows, type WriteContext } from "./write-context.ts";
import { writeDouble, writeMathml } from "./write-elements.ts";
import { lawOf } from "./write-laws.ts";
import { type Described, outlineOf } from "./write-marks.ts";

/** Collects the model's lists, all but those of its reactions and events. */
export class Definitions {
  readonly compartments: Tag[] = [];
  /** These two are by id. A reaction may take a parameter for its own. */
  readonly species = new Map<string, Tag>();
  readonly parameters = new Map<string, Tag>();
  readonly initialAssignments: Tag[] = [];
  readonly rules: Tag[] = [];
  readonly #constants: ReadonlySet<string>;

  constructor(private readonly context: WriteContext) {
    this.#constants = new Set(context.net.constants.map(({ name }) => context.ids.of(name)));
  }

  isConstant(expr: Expr): boolean {
    return refsOf(expr).length === 0 && [...namesIn(expr)].every((id) => this.#constants.has(id));
  }

  /** A parameter that starts at 0, under a new id. */
  helper(hint: string): string {
    const id = this.context.ids.fresh(hint);
    this.parameters.set(id, tag("parameter", { id, value: 0, constant: false }));
    return id;
  }

  define(kind: "initialAssignment" | "assignmentRule" | "rateRule", id: string, formula: Expr): void {
    const { marker, elements } = this.context;
    const written = tag(kind, kind === "initialAssignment" ? { symbol: id } : { variable: id }, writeMathml(formula));
    const part = child(outlineOf(elements.get(id) ?? { name: id }), kind);
    (kind === "initialAssignment" ? this.initialAssignments : this.rules).push(marker.asPart(written, part));
  }
}

/** How a quantity starts, and what may change it. */
interface Course {
  readonly value?: number;
  /** The value is a species' concentration. */
  readonly isConcentration?: boolean;
  readonly constant: boolean;
  /** Only for a place that is a species whatever it was imported as. */
  readonly reacts?: boolean;
}

/** Places are species. Signed places, constants and observers are parameters, unless they were imported as something else. */
export function writeQuantities(context: WriteContext, definitions: Definitions): void {
  const { net, ids, symbols, marker, modelUnits } = context;
  const sizes = new Set([...symbols.species.values()].map(({ compartment }) => compartment));
  let whole: string | undefined;

  function compartmentOf(name: string): string {
    const own = symbols.species.get(name)?.compartment;
    if (own !== undefined) return ids.of(own);
    if (whole === undefined) {
      whole = ids.fresh("compartment");
      definitions.compartments.push(tag("compartment", { id: whole, spatialDimensions: 3, size: 1, constant: true }));
    }
    return whole;
  }

  function declare(node: Described, { value: start, isConcentration, constant, reacts }: Course): void {
    const id = symbols.idOf(node.name);
    const element = context.elements.get(id) ?? node;
    const [outline, value] = [outlineOf(element), start === undefined ? undefined : writeDouble(start)];
    if (reacts !== undefined || symbols.species.has(element.name)) {
      const wasBoundary = outline?.attributes.get("boundaryCondition") === "true";
      const attributes = {
        compartment: compartmentOf(element.name),
        [isConcentration ? "initialConcentration" : "initialAmount"]: value,
        substanceUnits: marker.unitOf(element, modelUnits.substanceUnits),
        hasOnlySubstanceUnits: !symbols.joinedIn(node.name)?.isDiluted,
        boundaryCondition:
          !reacts &&
          (outline?.name === "species" ? wasBoundary || reacting.has(node.name) : constant || reacts === undefined),
        constant: constant && (outline?.attributes.get("constant") !== "false" || Boolean(net.constraints?.length)),
      };
      definitions.species.set(id, marker.described(tag("species", { id, ...attributes }), element));
    } else if (sizes.has(node.name) || outline?.name === "compartment") {
      const dimensions = Number(outline?.attributes.get("spatialDimensions") ?? 3);
      const units = marker.unitOf(element, modelUnits[["", "lengthUnits", "areaUnits", "volumeUnits"][dimensions]]);
      const attributes = { id, spatialDimensions: writeDouble(dimensions), size: value, units, constant };
      definitions.compartments.push(marker.described(tag("compartment", attributes), element));
    } else {
      const attributes = { id, value, units: marker.unitOf(element), constant };
      definitions.parameters.set(id, marker.described(tag("parameter", attributes), element));
    }
  }

  /** A number, or else an initial assignment. */
  function valueOrAssignment(name: string, start: Expr): number | undefined {
    const hasMarks = child(outlineOf(context.elements.get(symbols.idOf(name)) ?? { name }), "initialAssignment");
    if (start.kind === "number" && !(hasMarks && context.asImported)) return start.value;
    definitions.define("initialAssignment", symbols.idOf(name), symbols.asIdValue(name, start));
  }

  function startOf({ name, marking }: Place): Pick<Course, "value" | "isConcentration"> {
    const species = symbols.joinedIn(name);
    const isConcentration = species !== undefined && species.name !== name;
    const written = parseFormula(marking.trim() || "0");
    // The reader gives the other quantity as a number times, or divided by, the size.
    const [given, size, more] =
      written.kind === "op" && written.op === (isConcentration ? "div" : "mul") ? written.args : [];
    if (given?.kind === "number" && size.kind === "name" && size.name === species?.compartment && !more) {
      return { value: given.value, isConcentration: !isConcentration };
    }
    return {
      value: valueOrAssignment(name, context.resolve(marking.trim() || "0", { type: "place", name }, "marking")),
      isConcentration,
    };
  }

  const updates = context.steps.flatMap((step) =>
    step.links.filter(({ kind }) => isUpdate(kind)).map((link) => ({ step, link })),
  );
  const changed = new Set(updates.map(({ link }) => link.node.name));
  const reacting = new Set(
    updates.filter(({ step }) => flows(step.node) && !symbols.rules.has(step.node)).map(({ link }) => link.node.name),
  );
  const [numberOf, drawn] = [constantEvaluator(net, {}), drawnConstants(net, {})];
  for (const [index, constant] of net.constants.entries()) {
    const { name, type, values } = constant;
    // SBML has only real numbers, so a formula would not round as an int does.
    const formula = type === "double" ? values[0] : type === "int" ? `trunc(${values[0]})` : `(${values[0]}) != 0`;
    const isKept = type === "double" || drawn.has(name);
    const start = isKept ? context.resolve(formula, { type: "constant", name }, "values") : number(numberOf(index));
    declare(constant, { value: valueOrAssignment(name, start), constant: true });
  }
  const flowsInto = ruledFlows(context);
  for (const place of net.places) {
    const { name, fixed = false, solved } = place;
    // Before time 0, delay follows the marking only of what is not constant.
    const hasPast = refsOf(context.resolve(place.marking.trim() || "0", { type: "place", name }, "marking")).length > 0;
    // An algebraic rule may determine whatever is not constant.
    const constant = net.constraints?.length ? fixed || (!solved && !changed.has(name)) : fixed && !hasPast;
    declare(place, {
      ...startOf(place),
      constant,
      reacts: symbols.isCounted(place) ? reacting.has(name) && !fixed : undefined,
    });
    const terms = flowsInto.get(name);
    if (terms) definitions.define("rateRule", symbols.idOf(name), symbols.asIdValue(name, sum(terms)));
  }
  for (const observer of net.observers) {
    const { name, formula } = observer;
    if ((symbols.joinedIn(name)?.carrier ?? name) !== name) continue;
    declare(observer, { constant: false });
    const value = context.resolve(formula, { type: "observer", name }, "formula");
    definitions.define("assignmentRule", symbols.idOf(name), symbols.asIdValue(name, value));
  }
  const columns = new Set([...symbols.species.values()].flatMap(({ concentrations }) => concentrations));
  const lostAliases: string[] = [];
  for (const { name, alias } of net.observers) {
    if (!alias || columns.has(name)) continue;
    if (ids.fresh(alias) === alias) {
      declare({ name: alias }, { constant: false });
      definitions.define("assignmentRule", alias, symbols.valueOf(name));
    } else lostAliases.push(alias);
  }
  context.lose("Observers lose their second column names", lostAliases);
  for (const constraint of net.constraints ?? []) {
    const { name, formula } = constraint;
    const math = writeMathml(context.resolve(formula, { type: "constraint", name }, "formula"));
    definitions.rules.push(marker.described(tag("algebraicRule", { id: ids.of(name) }, math), constraint));
  }
}

function ruledFlows({ steps, symbols }: WriteContext): Map<string, Expr[]> {
  const terms = new Map<string, Expr[]>();
  for (const step of steps.filter(({ node }) => flows(node))) {
    for (const { node, change } of effectsOf(step).filter(({ node }) => !symbols.isCounted(node) && !node.fixed)) {
      const term = mul(change, symbols.rules.has(step.node) ? lawOf(step) : named(step.id));
      if (!terms.get(node.name)?.push(term)) terms.set(node.name, [term]);
    }
  }
  return terms;
}
