import { anyMarked } from "../../compile/links.ts";
import type { Direct } from "../../simulate/jumps/direct.ts";
import type { TwinnedHazards } from "../../simulate/jumps/steady-hazards.ts";
import type { Run } from "../../simulate/run.ts";
import { endOfInstant } from "../../spec/instant.ts";
import { exponentialText, randomScope, uniformText } from "./random-text.ts";
import { type Bursts, MOST_EVENTS } from "./sampler.ts";
import { codePath, evaluateWith, the } from "./scope.ts";

type Group = TwinnedHazards["selector"]["groups"][number];
const group = codePath<Group>("group");
const groupAt = (index: string) => codePath<Group>(`groups[${index}]`);

/** Per transition: 1 if more than the hazards must hear of its firing. */
function loudTransitions({ state, signals, flow }: Run): Uint8Array {
  const { traits, changes, surfaceReaders } = state.program;
  const isHeard = traits.map(
    (_, place) => +[signals.urgentReaders, surfaceReaders].some(({ starts }) => starts[place + 1] > starts[place]),
  );
  return flow.coupling.interrupts.map((interrupts, j) => +(interrupts || anyMarked(changes, j, isHeard)));
}

/** In a large net a firing waits for memory, so a table that only counts up is not read. */
const lookUp = (name: string, table: Int32Array, index: string): string =>
  table.every((entry, i) => entry === i) ? index : `${name}[${index}]`;

/** `GroupSelector.pick` and `TwinnedHazards.pick`. Declares `transition`. */
const pickText = ({ tables }: TwinnedHazards): string => `
  ${uniformText("share")}
  let target = share * total, g = 0, set = 0;
  while (g + 1 < groups.length && target >= ${groupAt("g").sum}) target -= ${groupAt("g++").sum};
  const count = ${groupAt("g").count}, items = ${groupAt("g").items}, ceiling = ${groupAt("g").ceiling};
  for (;;) {
    ${uniformText("part")}
    const point = part * count, position = point | 0;
    set = items[position];
    if ((point - position) * ceiling < weights[2 * set]) break;
  }
  let at = setStarts[set];
  const size = setStarts[set + 1] - at;
  if (size > 1) { ${uniformText("twin")} at += (twin * size) | 0; }
  const transition = ${lookUp("setTargets", tables.sets.targets, "at")};`;

/** `TwinnedHazards.changed` for `place`. A weight that stays in its group is stored here. */
const changedText = ({ tables: { readers } }: TwinnedHazards, placeCount: number): string => {
  const start = (place: string): string => lookUp("readerStarts", readers.starts.subarray(0, placeCount + 1), place);
  return `for (let k = ${start("place")}, end = ${start("place + 1")}; k < end; k++) {
    const set = ${lookUp("readerTargets", readers.targets, "k")};
    const weight = (setStarts[set + 1] - setStarts[set]) * hazard(set);
    const group = byExponent[homes[4 * set + 2]];
    if (group !== undefined && weight < ${group.ceiling} && 2 * weight >= ${group.ceiling}) {
      ${group.sum} += weight - weights[2 * set];
      weights[2 * set] = weight;
    } else ${the.hazards.update}(set);
  }`;
};

/** In ascending order, as `Run.fire` has them: the order of updates decides later draws. */
const LIST_PLACES = `
  const changedCount = listChanged(transition, places);
  for (let i = 1; i < changedCount; i++) {
    const place = places[i];
    let k = i;
    for (; k > 0 && places[k - 1] > place; k--) places[k] = places[k - 1];
    places[k] = place;
  }`;

/** `Run.advance` and `Run.fire` for the stochastic firings of a large net, as one loop over tables. */
export function twinBursts(run: Run, steady: Direct, hazards: TwinnedHazards): Bursts {
  const { state, flow, recorder, zeno } = run;
  const { machine, program, counts, work } = state;
  const { sets, readers, hazard } = hazards.tables;
  const { weights, homes, groups, byExponent } = hazards.selector;
  const loud = loudTransitions(run);
  const scope = {
    ...{ run, state, flow, recorder, zeno, steady, hazards, counts, work, loud, hazard },
    ...{ weights, homes, groups, byExponent },
    ...randomScope(state.random),
    setStarts: sets.starts,
    setTargets: sets.targets,
    readerStarts: readers.starts,
    readerTargets: readers.targets,
    listChanged: machine.code("listChanged"),
    m: state.marking,
    places: new Int32Array(new ArrayBuffer(4 * run.before.length)),
    before: run.before,
  };
  const take = `
    const limit = Math.min(${the.run.quietUntil}(), ${the.flow.reach});
    let events = 0;
    for (; events < ${MOST_EVENTS}; events++) {
      let total = 0;
      for (let g = 0; g < groups.length; g++) total += ${groupAt("g").sum};
      const due = ${the.state.time} + ${the.steady.left} / total;
      if (!(total > 0 && due * ${endOfInstant(1)} < limit && due <= ${the.recorder.dueAfter})) break;
      ${the.state.time} = due;
      ${pickText(hazards)}
      ${exponentialText(`${the.steady.left}`)}
      ${the.zeno.jumped}(transition);
      ${loud.includes(1) ? `if (loud[transition]) { ${the.run.fire}(transition); return events + 1; }` : ""}
      ${LIST_PLACES}
      for (let i = 0; i < changedCount; i++) before[i] = m[places[i]];
      ${the.run.changeMarking}(transition);
      counts[transition]++;
      ${the.work.firings}++;
      for (let i = 0; i < changedCount; i++) {
        const place = places[i];
        if (m[place] !== before[i]) { ${changedText(hazards, program.placeCount)} }
      }
    }
    return events;`;
  return { path: "largeNetLoop", take: evaluateWith(scope, `return () => { ${take} };`) };
}
