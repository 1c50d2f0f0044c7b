import { snapToWhole } from "../expr/maths.ts";
import { InputError } from "../problem.ts";
import type { Place } from "./net.ts";

/** The marking that a place starts with, given its formula's value. Throws if the place cannot hold it. */
export function initialValue(
  value: number,
  { kind, signed }: Pick<Place, "kind" | "signed">,
  instance?: string,
): number {
  if (signed) return value;
  const refuse = (rule: string): never => {
    throw new InputError(`the initial marking${instance ? ` of ${instance}` : ""} is ${value}, but ${rule}`);
  };
  const held = kind === "discrete" || value < 0 ? snapToWhole(value) : value;
  if (!Number.isFinite(held)) refuse("it must be a finite number");
  if (held < 0) refuse("it cannot be negative");
  if (kind === "continuous") return held;
  if (!Number.isInteger(held)) refuse("a discrete place holds whole numbers");
  return held > 2 ** 53 ? refuse("a discrete place holds at most 2^53") : held;
}
