import { prepare } from "../../src/engine/experiment/prepare.ts";
import { completeSettings } from "../../src/engine/spec/settings.ts";
import { readModel } from "../../src/formats/read.ts";
import { bestTime, type Row, rounded } from "../support.ts";

let nets = 0;

/** Each has a name of its own for its place, so that nothing compiled serves again. */
function dosing(count: number) {
  const x = `x${nets++}`;
  const doses = Array.from(
    { length: count },
    (_, i) => `e${i} {when time >= ${i + 1}} : : [${x} := ${x} + ${1 + (i % 7)}];`,
  );
  return readModel(`hpn [dosing] { places: continuous: ${x} = 0;
    transitions: continuous: clear : : [${x} - 1] : 0.3*${x}; event: ${doses.join("\n")} }`).net;
}

export default async function* events(): AsyncIterable<Row> {
  for (const count of [100, 1000, 3000]) {
    const made = () => prepare({ net: dosing(count), values: {}, settings: completeSettings({ end: count + 1 }) });
    const first = await bestTime(() => made().run(0, 0, 1, () => {}));
    const simulation = made();
    const again = await bestTime(() => simulation.run(0, 0, 1, () => {}));
    const name = `${count} dosing events: read, compiled and run`;
    yield { name, value: first, unit: "ms", atMost: 100 + count, detail: `${rounded(again)} ms to run again` };
  }
}
