import { div, mul } from "../../engine/expr/algebra.ts";
import { type Expr, named, ONE } from "../../engine/expr/expr.ts";
import type { Arc, Net, Place, Transition } from "../../engine/net/net.ts";
import { isUpdate } from "../../engine/net/rules.ts";
import { isSbmlId, Names } from "./names.ts";
import { BUILT_IN, ON_FIRING } from "./operators.ts";
import { rateRulesOf, readersOf, type Species, speciesOf } from "./write-idioms.ts";
import { outlineOf } from "./write-marks.ts";
import { rescalingOf } from "./write-rescaling.ts";

/** Which SBML id each element of an uncoloured net is written under, and what that id means. */
export class Symbols {
  readonly ids: Names;
  /** By the name of the amount. */
  readonly species: ReadonlyMap<string, Species>;
  /** The transitions that are written only as a rate rule. */
  readonly rules: ReadonlySet<Transition>;
  /** Empty unless the model is written as it was imported. */
  readonly readers: ReturnType<typeof readersOf>;
  /** By the name of each of their elements, the species that are written as one. */
  readonly #joined = new Map<string, Species & { readonly isDiluted: boolean }>();
  readonly #rescalings = new Map<Arc, string | undefined>();
  readonly #counted: ReadonlySet<string>;

  constructor(net: Net, asImported: boolean) {
    const { places, transitions, constants, observers, functions, constraints = [] } = net;
    const declared = [...places, ...transitions, ...constants, ...observers, ...functions, ...constraints];
    const byName = new Map(declared.map((element) => [element.name, element]));
    this.ids = new Names([...byName.keys()], isSbmlId);
    this.species = speciesOf(net);
    this.readers = asImported ? readersOf(net) : new Map();
    const rules = rateRulesOf(net, this.species, this.readers);
    this.rules = asImported ? rules.transitions : new Set();

    const changedBy = (matches: (transition: Transition) => unknown) => {
      const names = new Set(transitions.filter(matches).map(({ name }) => name));
      return new Set(
        net.arcs.filter((arc) => isUpdate(arc.kind) && names.has(arc.transition)).map(({ place }) => place),
      );
    };
    const [stepped, equilibrated] = [changedBy(({ kind }) => kind !== "continuous"), changedBy(({ fast }) => fast)];
    const isCounted = (place: Place) =>
      !place.signed ||
      equilibrated.has(place.name) ||
      (outlineOf(place)?.name === "species" && !rules.places.has(place.name));
    this.#counted = new Set(places.filter(isCounted).map(({ name }) => name));

    const steady = new Set([...constants, ...places.filter(({ fixed }) => fixed)].map(({ name }) => name));
    for (const species of asImported ? this.species.values() : []) {
      const { name, carrier, compartment, concentrations } = species;
      if (carrier !== name && carrier !== concentrations[0]) {
        const rescaling = stepped.has(compartment) ? rescalingOf(net, species) : [];
        if (!rescaling || this.#counted.has(carrier)) continue;
        for (const [arc, weight] of rescaling) this.#rescalings.set(arc, weight);
      }
      const wasDiluted = outlineOf(byName.get(name) ?? { name })?.attributes.get("hasOnlySubstanceUnits") === "false";
      const mayBeDiluted = steady.has(compartment) || this.#counted.has(name);
      const isDiluted = carrier !== name || (wasDiluted && mayBeDiluted);
      for (const each of [name, ...concentrations]) this.#joined.set(each, { ...species, isDiluted });
    }
  }

  /** Whether reactions change the place. Any other has a rate rule. */
  isCounted = ({ name }: Place): boolean => this.#counted.has(name);
  /** Nothing if SBML does the arc's work by itself. */
  weightOf = (arc: Arc): string | undefined => (this.#rescalings.has(arc) ? this.#rescalings.get(arc) : arc.weight);
  joinedIn = (name: string) => this.#joined.get(name);
  idOf = (name: string): string => this.ids.of(this.#joined.get(name)?.name ?? name);

  /** An element's value, as a formula over ids. */
  valueOf(name: string): Expr {
    const [id, species] = [named(this.idOf(name)), this.#joined.get(name)];
    if (!species || species.isDiluted !== (name === species.name)) return id;
    return (species.isDiluted ? mul : div)(id, named(this.idOf(species.compartment)));
  }

  /** What the id of a place or an observer is, where that has this value. */
  asIdValue(name: string, value: Expr): Expr {
    const species = this.#joined.get(name);
    if (!species?.isDiluted || name !== species.name) return value;
    const size = this.idOf(species.compartment);
    const isSize = (expr?: Expr): boolean =>
      expr?.kind === "call"
        ? expr.name === BUILT_IN + ON_FIRING && isSize(expr.args[0])
        : expr?.kind === "name" && expr.name === size;
    const factors = value.kind === "op" && value.op === "mul" ? value.args : [value];
    return isSize(factors.at(-1)) ? mul(ONE, ...factors.slice(0, -1)) : div(value, named(size));
  }
}
