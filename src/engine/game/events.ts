import { isNumber } from "../expr/expr.ts";
import { printFormula } from "../expr/print.ts";
import { type Moment, refNamer } from "./moment.ts";
import { listed, timeText } from "./numbers.ts";
import { type Board, Mode, type Timer } from "./playthrough.ts";

// What the game says of transitions of the kind "event".

export type EventState = "set off" | "waiting for its trigger" | "spent";

const pendingOf = ({ frame }: Moment, event: number): Timer[] =>
  frame.pending.filter(({ transition }) => transition === event);

export function eventState(moment: Moment, event: number): EventState {
  if (pendingOf(moment, event).length > 0 || moment.urgentEvents.includes(event)) return "set off";
  return moment.frame.modes[event] === Mode.ENABLED ? "spent" : "waiting for its trigger";
}

export function eventOutlook(moment: Moment, event: number): string {
  const { cancellable, firesAtStart, evaluatesOnFiring } = moment.board.transitions[event].event ?? {};
  const times = pendingOf(moment, event).map(({ due }) => timeText(due));
  const proviso = cancellable ? "unless its trigger turns false first" : "whatever its trigger does until then";
  const weights = evaluatesOnFiring ? "" : " Its weights are from when it was set off.";
  if (times.length > 0) return `It fires at time ${listed(times)}, ${proviso}.${weights}`;
  const state = eventState(moment, event);
  if (state === "set off") return "Its trigger has just turned true.";
  if (state !== "spent") return "It is set off when its trigger turns true.";
  const start =
    moment.frame.time === 0 && !firesAtStart ? "A trigger that is true from the start does not count. " : "";
  return `${start}It is set off only if its trigger turns false, and then true again.`;
}

function triggerText(board: Board, event: number): string {
  const { condition } = board.transitions[event];
  return isNumber(condition, 1) ? "Its trigger" : `Its trigger ${printFormula(condition, refNamer(board))}`;
}

export function executionCause(before: Moment, event: number): string {
  const { board, frame } = before;
  const [{ since, due } = { since: frame.time, due: frame.time }] = pendingOf(before, event);
  const cause =
    due > since
      ? `It was set off at time ${timeText(since)}, and its delay of ${timeText(due - since)} ran out.`
      : `${triggerText(board, event)} turned true.`;
  const rivals = [...new Set(before.urgentEvents)].filter((other) => other !== event);
  if (rivals.length === 0) return cause;
  const rule = board.transitions[event].event?.priority?.trim() ? "no priority was higher" : "it is first in the net";
  return `${cause} It went before ${listed(rivals.map((other) => board.transitions[other].name))}, since ${rule}.`;
}

/** What happened to an event other than its firing. */
export function queueStory(board: Board, kind: "set off" | "cancelled" | "starved", { transition, due }: Timer) {
  const { name } = board.transitions[transition];
  const trigger = triggerText(board, transition);
  if (kind === "starved")
    return { title: `${name} misses its turn`, cause: "It was due, but the tokens that it takes are gone." };
  if (kind === "set off")
    return { title: `${name} is set off`, cause: `${trigger} turned true. It is due at time ${timeText(due)}.` };
  return {
    title: `${name} is cancelled`,
    cause: `${trigger} turned false before it could fire at time ${timeText(due)}.`,
  };
}
