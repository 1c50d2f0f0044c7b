import { startingValues } from "../../cells/sliders.ts";
import type { Net } from "../../engine/net/net.ts";
import { givenQuantities } from "../../engine/net/quantities.ts";
import type { Values } from "../../engine/net/values.ts";
import type { Factor } from "../../engine/results/sweep.ts";
import { MOLECULES_PER_UNIT } from "../../engine/spec/settings.ts";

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

const presentValue = (net: Net, values: Values, name: string): number =>
  startingValues(net, values, new Set([name])).get(name) ??
  values.overrides?.findLast((each) => each.name === name)?.value ??
  Number.NaN;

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
    ...givenQuantities(net).map((name, k) =>
      named("Initial markings", name, around(name, net.places[k].kind === "discrete")),
    ),
    ...sets.map(([label, factor]) => ({ key: keyOf(factor), label, heading: "Sets", suggest: () => factor })),
    named("Solver", MOLECULES_PER_UNIT, () => ({
      kind: "range",
      name: MOLECULES_PER_UNIT,
      from: 1,
      to: 1000,
      count: 4,
      log: true,
    })),
  ];
}
