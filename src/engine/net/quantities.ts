import type { Expr } from "../expr/expr.ts";
import { parseFormula } from "../expr/parse.ts";
import { InputError } from "../problem.ts";
import type { Net } from "./net.ts";
import type { Values } from "./values.ts";

/** Another way to say what a place holds: its marking is the quantity, times or divided by a size if there is one. */
export interface PlaceQuantity {
  readonly place: string;
  readonly size?: { readonly op: "mul" | "div"; readonly name: string };
}

function parsed(formula: string): Expr | undefined {
  try {
    return parseFormula(formula);
  } catch (error) {
    // The net's check reports it.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

const nameOf = (expr?: Expr) => (expr?.kind === "name" ? expr.name : undefined);
const known = new WeakMap<Net["observers"], ReadonlyMap<string, PlaceQuantity>>();

/** A species' concentration `[S]` where a place holds its amount, and the reverse, by column name. They can be set. */
export function placeQuantities({ observers, places }: Net): ReadonlyMap<string, PlaceQuantity> {
  const aliases = new Set(observers.map(({ alias }) => alias));
  const formulas =
    known.get(observers) ??
    new Map(
      observers.flatMap(({ name, alias, formula }): [string, PlaceQuantity][] => {
        const expr = alias !== undefined || aliases.has(`[${name}]`) ? parsed(formula) : undefined;
        if (expr?.kind === "name") return [[alias ?? name, { place: expr.name }]];
        if (expr?.kind !== "op" || (expr.op !== "mul" && expr.op !== "div") || expr.args.length > 2) return [];
        const [place, size] = expr.args.map(nameOf);
        return place && size
          ? [[alias ?? name, { place, size: { op: expr.op === "mul" ? "div" : "mul", name: size } }]]
          : [];
      }),
    );
  known.set(observers, formulas);
  const names = new Set(formulas.size > 0 ? places.map(({ name }) => name) : []);
  return new Map([...formulas].filter(([, { place }]) => names.has(place)));
}

/** The formula of the marking that gives the quantity this value. */
export const markingFor = ({ size }: PlaceQuantity, value: number | string): string =>
  size ? `(${value})${size.op === "mul" ? "*" : "/"}${size.name}` : String(value);

/** What `values` sets, by the name of the constant or the place. */
export function overridingFormulas(net: Net, { overrides = [] }: Values): Map<string, string> {
  const quantities = placeQuantities(net);
  return new Map(
    overrides.map(({ name, value }) => {
      const quantity = quantities.get(name);
      return quantity ? [quantity.place, markingFor(quantity, value)] : [name, String(value)];
    }),
  );
}

/** For each place, the name of the quantity in which its initial marking is written: `[S]` for `2*cell`. */
export function givenQuantities(net: Net): string[] {
  const byPlace = new Map<string, [string, PlaceQuantity][]>();
  for (const entry of placeQuantities(net))
    byPlace.set(entry[1].place, [...(byPlace.get(entry[1].place) ?? []), entry]);
  return net.places.map(({ name, marking }) => {
    const own = byPlace.get(name) ?? [];
    const expr = own.length > 0 ? parsed(marking) : undefined;
    const isWritten = ([, { size }]: [string, PlaceQuantity]) =>
      size && expr?.kind === "op" && expr.op === size.op && nameOf(expr.args.at(-1)) === size.name;
    return (own.find(isWritten) ?? own.find(([, { size }]) => !size))?.[0] ?? name;
  });
}
