import { givenConstantCount } from "../compile/names.ts";
import { markingOverrides, type Resolved, type Start } from "../compile/start.ts";
import { evaluation, sum } from "../expr/algebra.ts";
import { derivativeAlong } from "../expr/differentiate.ts";
import { MEDIANS } from "../expr/draws.ts";
import { type Expr, number, type Ref, ref, refsOf } from "../expr/expr.ts";
import { parseFormula } from "../expr/parse.ts";
import { instancesOf } from "../net/instances.ts";
import type { Net } from "../net/net.ts";
import { placeQuantities } from "../net/quantities.ts";
import { Scope } from "../net/scope.ts";
import type { Values } from "../net/values.ts";
import { InputError } from "../problem.ts";
import { didYouMean } from "../suggest.ts";

interface Definition {
  readonly target: Ref;
  readonly formula: Expr;
}

/** What follows from some names, each entry after those that it reads. `param` i stands for the i-th name's value. */
export type Dependence = readonly Definition[];

const keyOf = ({ space, index }: Ref): string => `${space}${index}`;
const cellsOf = (start: Start, { space }: Ref): Float64Array => (space === "place" ? start.marking : start.constants);
const withReads = (target: Ref, formula: Expr) => ({ target, formula, reads: refsOf(formula).map(keyOf) });

/** Gives the names these values, and works out again what follows from them. Nothing is rounded to whole tokens. */
export function assign(dependence: Dependence, values: ArrayLike<number>, start: Start): void {
  const evaluate = evaluation((leaf) => (leaf.space === "param" ? values : cellsOf(start, leaf))[leaf.index]);
  for (const { target, formula } of dependence) cellsOf(start, target)[target.index] = evaluate(formula);
}

/** The derivative of all constants and initial markings by the name numbered `which`. */
export function tangentOf(dependence: Dependence, values: ArrayLike<number>, start: Start, which = 0): Start {
  const tangent = { constants: start.constants.map(() => 0), marking: start.marking.map(() => 0) };
  const evaluate = evaluation((leaf) => (leaf.space === "param" ? values : cellsOf(start, leaf))[leaf.index]);
  const slopeOf = (leaf: Ref): Expr =>
    number(leaf.space === "param" ? +(leaf.index === which) : (cellsOf(tangent, leaf)[leaf.index] ?? 0));
  for (const { target, formula } of dependence)
    cellsOf(tangent, target)[target.index] = evaluate(derivativeAlong(formula, slopeOf));
  return tangent;
}

/** How a program's constants and initial markings follow from one another. Names are spelt as in `overrides`. */
export class Definitions {
  private readonly constants: ReturnType<typeof withReads>[];
  private markings?: ReturnType<typeof withReads>[];

  /** `net` has its sets chosen (`meaningOf`). The markings of the `given` places come from elsewhere. */
  constructor(
    private readonly program: Resolved,
    private readonly net: Net,
    private readonly values: Values,
    private readonly given: ReadonlySet<number> = new Set(),
  ) {
    const scope = new Scope(net, { constant: (index) => ref("constant", index) });
    const overridden = new Set(values.overrides?.map(({ name }) => name));
    this.constants = [
      ...net.constants.flatMap(({ name, values: [formula] }, index) =>
        overridden.has(name) ? [] : withReads(ref("constant", index), scope.resolve(parseFormula(formula), MEDIANS)),
      ),
      ...program.derivedConstants.map((formula, i) => withReads(ref("constant", givenConstantCount(net) + i), formula)),
    ];
  }

  /** That of a coloured place is the mean of its instances. */
  valueOf(name: string, { constants, marking }: Start): number {
    const { net, program } = this;
    const index = net.constants.findIndex((constant) => constant.name === name);
    if (index >= 0) return constants[index];
    const { place = name, size } = placeQuantities(net).get(name) ?? {};
    const instances = instancesOf(program.flat);
    const { first, count } = instances.places.get(place) ?? { first: instances.place(place), count: 1 };
    if (first === undefined) {
      const known = [...net.constants, ...net.places].map((each) => each.name);
      throw new InputError(`There is no constant or place ${name}.${didYouMean(name, known)}`);
    }
    const held = marking.subarray(first, first + count).reduce((total, value) => total + value / count, 0);
    const factor = size ? this.valueOf(size.name, { constants, marking }) : 1;
    return size?.op === "div" ? held * factor : held / factor;
  }

  /** An int or bool that is defined through a name changes in steps only. It is held, and named in `stepped`. */
  dependenceOn(names: readonly string[]): { dependence: Dependence; stepped: string[] } {
    const { constants } = this.net;
    const own = names.flatMap((name, i) => {
      const index = constants.findIndex((constant) => constant.name === name);
      return index < 0 ? [] : withReads(ref("constant", index), ref("param", i));
    });
    if (own.length === names.length) this.markings ??= this.markingsWith([]);
    const markings = (own.length === names.length && this.markings) || this.markingsWith(names);
    const all = new Map([...this.constants, ...own, ...markings].map((entry) => [keyOf(entry.target), entry]));
    const follows = new Map(names.map((_, i) => [keyOf(ref("param", i)), true]));
    const dependence: Definition[] = [];
    const stepped: string[] = [];
    const visit = (key: string): boolean => {
      const entry = all.get(key);
      if (!entry || follows.has(key)) return follows.get(key) ?? false;
      follows.set(key, false);
      if (!entry.reads.map(visit).includes(true)) return false;
      const constant = entry.target.space === "constant" && !own.includes(entry) && constants[entry.target.index];
      if (constant && (constant.type === "int" || constant.type === "bool")) return stepped.push(constant.name) < 0;
      follows.set(key, true);
      return dependence.push(entry) > 0;
    };
    for (const key of all.keys()) visit(key);
    return { dependence, stepped };
  }

  /** The derivative of all constants and initial markings by a constant or an initial marking. */
  tangent(name: string, start: Start): Start {
    const value = this.valueOf(name, start);
    return tangentOf(this.dependenceOn([name]).dependence, [value], start);
  }

  /** Those that read anything. */
  private markingsWith(names: readonly string[]): ReturnType<typeof withReads>[] {
    const { flat, resolver } = this.program;
    const free = names.map((name) => ({ name, value: 0 }));
    const overrides = markingOverrides(
      this.program,
      { overrides: [...(this.values.overrides ?? []), ...free] },
      (entry) => (free.includes(entry) ? ref("param", free.indexOf(entry)) : number(entry.value)),
    );
    return flat.places.flatMap(({ name, first, count, marking }) => {
      const terms = Array.from({ length: count }, (): Expr[] => []);
      for (const { amount, instances } of marking) {
        const formula = resolver.scope.resolve(amount, MEDIANS);
        for (const i of instances ?? terms.keys()) if (!this.given.has(first + i)) terms[i].push(formula);
      }
      for (const { place, value } of overrides.get(name) ?? []) {
        const formula = [resolver.scope.resolve(value)];
        if (place === undefined) terms.fill(formula);
        else terms[place - first] = formula;
      }
      return terms.flatMap((own, i) =>
        own.every(({ kind }) => kind === "number") ? [] : withReads(ref("place", first + i), sum(own)),
      );
    });
  }
}
