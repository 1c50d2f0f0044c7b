import type { SimulationSpec } from "../../engine/experiment/spec.ts";
import { captionsOf, timeUnitOf } from "../../engine/net/descriptions.ts";
import type { Table } from "../../engine/results/table.ts";
import type { Condition } from "../../engine/spec/view.ts";
import type { Source } from "../../views/plot/source.ts";

/** A reference stores its conditions, so a very large net gives only its first numbers. */
const MOST_STATED = 300;

function conditionsOf({ net, values, settings }: SimulationSpec, { random, runs }: Table): Condition[] {
  const { overrides = [], valueSets = [], rateSet = net.rateSets[0], rates = [] } = values;
  const stated = [
    ...net.constants.map(({ name, values: [main] }) => [name, main]),
    ...net.places.map(({ name, marking }) => [name, marking]),
  ];
  const all = [
    ...net.constants.map(({ group }) => [group, net.valueSets[0]]),
    ...valueSets.map(({ group, set }) => [group, set]),
    ["rate set", rateSet],
    ...stated.slice(0, MOST_STATED),
    ...overrides.map(({ name, value }) => [name, String(Number(value.toPrecision(12)))]),
    ...rates.map(({ transition, rate }) => [transition, rate]),
    ["algorithm", settings.algorithm],
    ...(random
      ? [
          ["runs", String(runs)],
          ["seed", String(settings.seed)],
        ]
      : []),
  ];
  const plain = (text = "") => (Number.isFinite(Number(text)) ? String(Number(text)) : text);
  return [...new Map(all.map(([name, value]) => [name, { name, value: plain(value) }])).values()];
}

function captioned(table: Table, captions: ReturnType<typeof captionsOf>, unit?: string): Table {
  return {
    ...table,
    keys: table.keys.map((key) => ({ ...key, unit: key.isTime ? unit : captions.get(key.name)?.unit })),
    series: table.series.map((each) => {
      const { label, unit } = captions.get(each.instanceOf ?? each.name) ?? {};
      return { ...each, unit, label: label && label + each.name.slice((each.instanceOf ?? each.name).length) };
    }),
    rows: table.rows?.map((row) => (row.curves ? { ...row, curves: captioned(row.curves, captions, unit) } : row)),
  };
}

type Described = Pick<Source, "table" | "conditions">;

const known = new WeakMap<Table, { readonly key: string; readonly described: Described }>();

/** A run's table with the net's units and display names, and what it was run with. `spec` may be later than an `outdated` table. */
export function describe(table: Table, spec: SimulationSpec, outdated = false): Described {
  const [captions, unit] = [captionsOf(spec.net), timeUnitOf(spec.net)];
  const key = JSON.stringify([unit, ...captions]);
  const before = known.get(table);
  const conditions = before && outdated ? before.described.conditions : conditionsOf(spec, table);
  // Whatever is unchanged stays the same object, so that nothing is drawn again.
  if (before?.key === key && JSON.stringify(conditions) === JSON.stringify(before.described.conditions))
    return before.described;
  const described = { table: captions.size > 0 || unit ? captioned(table, captions, unit) : table, conditions };
  known.set(table, { key, described });
  return described;
}
