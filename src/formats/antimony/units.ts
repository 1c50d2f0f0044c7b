import type { Term } from "./formula.ts";
import type { Model } from "./model.ts";
import { BASE_UNITS } from "./vocabulary.ts";

/** (multiplier · kind) ^ exponent, as in SBML. */
export interface Factor {
  readonly kind: string;
  readonly multiplier: number;
  readonly exponent: number;
}

const MAX_UNIT_DEPTH = 50;

const baseOf = (name: string) =>
  [name, name.replace(/s$/, "")]
    .map((each) => each.replace(/^liter$/, "litre").replace(/^meter$/, "metre"))
    .find((each) => BASE_UNITS.has(each));

/** One factor of each kind, without those that cancel. */
export function product(...factors: readonly Factor[]): Factor[] {
  const exponents = new Map<string, number>();
  for (const { kind, exponent } of factors) exponents.set(kind, (exponents.get(kind) ?? 0) + exponent);
  const left = [...exponents].filter(([kind, exponent]) => exponent !== 0 && kind !== "dimensionless");
  const size = (kinds: readonly Factor[]) => kinds.reduce((all, each) => all * each.multiplier ** each.exponent, 1);
  const loose = size(factors.filter(({ kind }) => !left.some(([other]) => other === kind)));
  return (left.length > 0 ? left : [["dimensionless", 1] as const]).map(([kind, exponent], i) => {
    const own = left.length > 0 ? size(factors.filter((each) => each.kind === kind)) : 1;
    return { kind, exponent, multiplier: Number(((own * (i === 0 ? loose : 1)) ** (1 / exponent)).toPrecision(14)) };
  });
}

/** The units of a model. One that is used but never defined has no factors. */
export class Units {
  readonly #known = new Map<string, readonly Factor[] | undefined>();
  #depth = 0;

  constructor(private readonly model: Model) {}

  /** The name that it is defined under, which may be the singular. */
  nameOf(name: string): string {
    const { units } = this.model;
    return [name, name.replace(/s$/, "")].find((each) => units.has(each)) ?? baseOf(name) ?? name;
  }

  factorsOf(given: string): readonly Factor[] | undefined {
    const name = this.nameOf(given);
    const term = this.model.units.get(name);
    if (!term) return BASE_UNITS.has(name) ? [{ kind: name, multiplier: 1, exponent: 1 }] : undefined;
    if (!this.#known.has(name)) {
      if (++this.#depth > MAX_UNIT_DEPTH)
        throw this.model.scanner.error(`The unit ${name} is defined through itself, or through too many`, term.at);
      this.#known.set(name, this.#evaluate(term));
      this.#depth--;
    }
    return this.#known.get(name);
  }

  #evaluate(term: Term): readonly Factor[] | undefined {
    if (term.kind === "number") {
      const unit = term.unit === undefined ? [] : this.factorsOf(term.unit);
      return unit && product(...unit, { kind: "dimensionless", multiplier: term.value, exponent: 1 });
    }
    if (term.kind !== "call") return this.factorsOf(term.name);
    const { name, args } = term;
    const isPower = name === "power" && args[1]?.kind === "number";
    if (!isPower && name !== "times" && name !== "divide")
      throw this.model.scanner.error("A unit is made of numbers and other units, with *, / and ^", term.at);
    let factors: readonly Factor[] | undefined = [];
    for (const [i, arg] of (isPower ? args.slice(0, 1) : args).entries()) {
      const power = isPower && args[1].kind === "number" ? args[1].value : name === "divide" && i > 0 ? -1 : 1;
      const raised = this.#evaluate(arg)?.map((each) => ({ ...each, exponent: each.exponent * power }));
      factors = factors && raised && product(...factors, ...raised);
    }
    return factors;
  }
}
