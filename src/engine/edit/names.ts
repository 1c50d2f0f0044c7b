import type { Net } from "../net/net.ts";
import { nameProblem } from "../net/rules.ts";
import { describeSubject, InputError } from "../problem.ts";
import { DECLARED_TYPES, type DeclaredType, isColourType, listOf } from "./update.ts";

export function declaredNames(net: Net): Set<string> {
  const declared = DECLARED_TYPES.flatMap((type) => listOf(net, type).map(({ name }) => name));
  return new Set([...declared, ...(net.subnets ?? []).map(({ name }) => name)]);
}

/** `stem_1`, or the first higher number that is not taken. */
export function freshName(taken: ReadonlySet<string>, stem: string): string {
  let number = 1;
  while (taken.has(`${stem}_${number}`)) number++;
  return `${stem}_${number}`;
}

export function requireValidName(name: string): void {
  const problem = nameProblem(name);
  if (problem) throw new InputError(`Not a valid name: ${problem}.`);
}

/** Refuses a name that something of this type cannot be given. */
export function requireFreeName(net: Net, type: DeclaredType, name: string): void {
  requireValidName(name);
  // Colour expressions read constants too, but a variable may be named like a place.
  const rivals = DECLARED_TYPES.filter(
    (other) => isColourType(other) === isColourType(type) || other === "constant" || type === "constant",
  );
  const owner = rivals.find((other) => listOf(net, other).some((item) => item.name === name));
  if (owner) throw new InputError(`The name is taken by ${describeSubject({ type: owner, name })}.`);
}
