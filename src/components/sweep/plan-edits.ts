import { evaluateConstants } from "../../engine/net/constants.ts";
import type { Net } from "../../engine/net/net.ts";
import type { Values } from "../../engine/net/values.ts";
import { InputError } from "../../engine/problem.ts";
import type { Factor } from "../../engine/results/sweep.ts";
import { formatDecimal, parseDecimal } from "../controls/decimal.ts";

const STEPS = 9;

/** Something that a sweep can vary. */
export interface Variable {
  readonly key: string;
  readonly label: string;
  readonly heading: string;
  /** A sensible way to vary it, around its present value. */
  suggest(): Factor;
}

export function keyOf(factor: Factor): string {
  return factor.kind === "rateSet"
    ? "rates:"
    : factor.kind === "valueSet"
      ? `group:${factor.group}`
      : `name:${factor.name}`;
}

function presentValue(net: Net, values: Values, name: string): number {
  const override = values.overrides?.findLast((each) => each.name === name)?.value;
  const marking = net.places.find((place) => place.name === name)?.marking.trim();
  try {
    return override ?? evaluateConstants(net, values).get(marking ?? name) ?? Number(marking);
  } catch (error) {
    if (error instanceof InputError) return Number.NaN;
    throw error;
  }
}

function rangeAround(name: string, value: number, whole: boolean): Factor {
  const range = (from: number, to: number, count = STEPS): Factor => ({ kind: "range", name, from, to, count });
  if (!value || !Number.isFinite(value)) return range(0, whole ? STEPS - 1 : 1);
  if (whole && value > 0 && value < 5) return range(1, 5, 5);
  const [from, to] = [value / 2, value * 1.5]
    .map((end) => (whole ? Math.round(end) : Number(end.toPrecision(6))))
    .sort((a, b) => a - b);
  return range(from, to);
}

export function variablesOf(net: Net, values: Values): Variable[] {
  const named = (heading: string, name: string, suggest: () => Factor) => ({
    key: `name:${name}`,
    label: name,
    heading,
    suggest,
  });
  const around = (name: string, whole: boolean) => () => rangeAround(name, presentValue(net, values, name), whole);
  const groups = net.valueSets.length > 1 ? [...new Set(net.constants.map(({ group }) => group))] : [];
  const sets: [string, Factor][] = groups.map((group) => [
    `Value set of ${group}`,
    { kind: "valueSet", group, sets: net.valueSets },
  ]);
  if (net.rateSets.length > 1) sets.push(["Rate set", { kind: "rateSet", sets: net.rateSets }]);
  return [
    ...net.constants.map(({ name, type }) =>
      named(
        "Constants",
        name,
        type === "bool" ? () => ({ kind: "list", name, values: [0, 1] }) : around(name, type === "int"),
      ),
    ),
    ...net.places.map(({ name, kind }) => named("Initial markings", name, around(name, kind === "discrete"))),
    ...sets.map(([label, factor]) => ({ key: keyOf(factor), label, heading: "Sets", suggest: () => factor })),
  ];
}

export const formatList = (values: readonly number[]) => values.map(formatDecimal).join(", ");

/** Commas separate numbers, unless semicolons, tabs or spaces already do: then a comma inside a number is a decimal one. */
export function parseList(text: string): number[] {
  const typed = text.trim().replace(/[,;]$/, "");
  const items = typed.split(/[;\s]/.test(typed) ? /\s*;\s*|\s*,\s+|\s+/ : ",");
  if (typed === "") throw new InputError("Type some numbers, such as 1, 2, 4.");
  if (/,\s/.test(typed) && /,\S/.test(typed)) {
    throw new InputError("Put a space after every comma, or semicolons between numbers with decimal commas.");
  }
  return items.map((item) => {
    try {
      return parseDecimal(item);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`"${item.trim()}": ${error.message}`) : error;
    }
  });
}
