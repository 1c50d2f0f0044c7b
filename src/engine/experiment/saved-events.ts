import { perUnitIndex } from "../compile/names.ts";
import { transitionsWith } from "../compile/program.ts";
import { Role } from "../compile/roles.ts";
import { isNumber } from "../expr/expr.ts";
import { groupOf, transitionName } from "../net/flat.ts";
import { arcsByTransition } from "../net/net.ts";
import type { Plan, Run } from "../simulate/run.ts";
import type { Execution, SavedEvents } from "../simulate/state/state.ts";
import { SAMPLE_BUDGET } from "../spec/limits.ts";
import { digestOf, type EventLayout, eventsAt, type SavedLayout } from "../spec/saved.ts";
import type { Incident } from "../spec/trace.ts";
import { withCommas } from "../wording.ts";

/** A record's numbers before those that the event keeps. */
const HEAD = 3;
/** Records beyond one for each delayed event, since one that cannot be cancelled may wait many times over. */
const SPARE = { least: 16, most: 4096 };

const eventsOf = ({ machine }: Pick<Plan, "machine">): Int32Array =>
  machine.once("events", () => transitionsWith(machine.program, (role) => role === Role.EVENT));

export const eventWidth = (layout?: EventLayout): number =>
  layout ? layout.names.length + layout.room * layout.width : 0;

export function eventLayoutOf(plan: Plan): EventLayout | undefined {
  const { net, flat, behaviours } = plan.machine.program;
  const events = [...eventsOf(plan)];
  if (events.length === 0) return undefined;
  const perUnit = plan.start.constants[perUnitIndex(net)];
  const arcsOf = arcsByTransition(net);
  const digests = new Map(
    net.transitions.map(({ name, event }) => [
      name,
      digestOf(JSON.stringify([arcsOf.get(name), !event?.evaluatesOnFiring, perUnit])),
    ]),
  );
  const delayed = behaviours.filter(({ event, values: [delay] }) => event && !isNumber(delay, 0));
  const width = HEAD + plan.machine.memory.kept.length;
  const affordable = Math.floor(SAMPLE_BUDGET / (4 * plan.settings.runs * width));
  const mayQueue = delayed.some(({ event }) => !event?.cancellable);
  const spare = mayQueue ? Math.max(SPARE.least, Math.min(SPARE.most, affordable)) : 0;
  return {
    names: events.map((j) => transitionName(flat, j)),
    digests: events.map((j) => digests.get(groupOf(flat.transitions, j).name) ?? ""),
    room: delayed.reduce((count, { rows }) => count + rows.ids.length, spare),
    width,
  };
}

/** It throws `RunFailure` if there is no room for them. */
export function saveEvents({ state, queue }: Run, layout: EventLayout): Float64Array {
  const transitions = eventsOf(state);
  const saved = new Float64Array(eventWidth(layout));
  for (const [i, j] of transitions.entries()) saved[i] = +queue.isTriggered(j);
  const pending = queue.pending();
  if (pending.length > layout.room) {
    const cause = `${withCommas(pending.length)} events wait, but only ${withCommas(layout.room)} can be kept to go on from`;
    throw state.incidents.failure("blow-up", pending[pending.length >> 1], state.time, cause);
  }
  let position = 0;
  for (const [i, { transition, since, due, kept }] of pending.entries()) {
    position = transitions.indexOf(transition, position);
    saved.set([position + 1, since, due, ...kept], transitions.length + i * layout.width);
  }
  return saved;
}

/** The records of a saved state that hold executions, as views of it. */
function recordsIn(state: Float64Array, layout: SavedLayout): Float64Array[] {
  const { names = [], room = 0, width = 0 } = layout.events ?? {};
  const records: Float64Array[] = [];
  for (let at = eventsAt(layout) + names.length; records.length < room && state[at] > 0; at += width)
    records.push(state.subarray(at, at + width));
  return records;
}

/** The name of an event that waits in a saved state, if any does. */
export const waitingEvent = (state: Float64Array, layout: SavedLayout): string | undefined =>
  recordsIn(state, layout).map(([position]) => layout.events?.names[position - 1])[0];

/** Moves the times of a saved state's executions back. */
export function rewindEvents(state: Float64Array, layout: SavedLayout, time: number): void {
  for (const record of recordsIn(state, layout)) record.set([record[1] - time, record[2] - time], 1);
}

/** A function that gives the events of a saved state in the terms of a plan, whose net may differ. */
export function eventReader(from: SavedLayout, plan: Plan) {
  const { names = [], digests = [] } = from.events ?? {};
  const own = eventLayoutOf(plan);
  const positions = new Map(own?.names.map((name, i) => [name, i]));
  const matches = names.map((name) => positions.get(name));
  const transitions = eventsOf(plan);
  return (state: Float64Array, warnings: Incident[]): SavedEvents => {
    const triggers = new Map<number, boolean>();
    for (const [i, match] of matches.entries())
      if (match !== undefined) triggers.set(transitions[match], state[eventsAt(from) + i] === 1);
    const lost = new Set<string>();
    const pending = recordsIn(state, from).flatMap(([position, since, due, ...kept]): Execution[] => {
      const match = matches[position - 1];
      if (match !== undefined && own?.digests[match] === digests[position - 1])
        return [{ transition: transitions[match], since, due, kept: kept.slice(0, own.width - HEAD) }];
      lost.add(names[position - 1]);
      return [];
    });
    const [name] = lost;
    const message = `the event ${name} was waiting to fire, and is left out, since this net lacks it or gives it other arcs`;
    if (name) warnings.push({ kind: "left-out", time: from.time, message });
    return { triggers, pending };
  };
}
