import { hasDraw } from "../expr/draws.ts";
import { isNumber } from "../expr/expr.ts";
import { snapToWhole } from "../expr/maths.ts";
import { printFormula } from "../expr/print.ts";
import { type EventState, eventOutlook, eventState } from "./events.ts";
import { type Moment, refNamer } from "./moment.ts";
import { brief, percent, timeText } from "./numbers.ts";
import { type BoardArc, Mode } from "./playthrough.ts";

/** One demand of an arc or of the condition. */
export interface Reason {
  readonly holds: boolean;
  /** The marking is held right at the demand, which lets some of a flow through. */
  readonly isBorderline?: boolean;
  readonly text: string;
}

export interface Explanation {
  readonly state: "enabled" | "disabled" | "flowing" | "held back" | "at equilibrium" | "switched off" | EventState;
  readonly reasons: readonly Reason[];
  /** When it will fire, or what it is doing. */
  readonly outlook: string;
  /** What a firing would do now, or what the flow does per unit of time. */
  readonly effects: readonly string[];
}

const DEMANDS = new Map([
  ["input", { words: "", holds: (side: number) => side >= 0 }],
  ["read", { words: "", holds: (side: number) => side >= 0 }],
  ["inhibitor", { words: "less than ", holds: (side: number) => side < 0 }],
  ["equal", { words: "exactly ", holds: (side: number) => side === 0 }],
]);

function arcReason({ board, frame, evaluate }: Moment, { kind, place, weight }: BoardArc): Reason[] {
  const demand = DEMANDS.get(kind);
  if (!demand || Number.isNaN(evaluate(weight))) return [];
  const { name, kind: placeKind } = board.places[place];
  const marking = frame.marking[place];
  const needed = placeKind === "discrete" ? snapToWhole(evaluate(weight)) : evaluate(weight);
  const isClose = Math.abs(marking - needed) <= 1e-6 * Math.max(1, Math.abs(needed));
  const edge = isClose ? frame.edges.find((each) => each.place === place) : undefined;
  const state = edge
    ? `${["has just fallen below", "is held at", "has just risen above"][edge.side + 1]} ${brief(needed)}`
    : `is ${brief(marking, needed)}`;
  const text = `${name} ${state}; the ${kind} arc needs ${demand.words}${brief(needed, edge ? needed : marking)}`;
  return [
    {
      holds: demand.holds(edge?.side ?? Math.sign(marking - needed)),
      text,
      ...(edge?.side === 0 && { isBorderline: true }),
    },
  ];
}

/** A flow does not wait for its inputs, and no continuous transition waits for a fixed one. */
export function reasonsOf(moment: Moment, transition: number): Reason[] {
  const { board, frame } = moment;
  const { arcs, condition, kind } = board.transitions[transition];
  const flows = frame.modes[transition] === Mode.FLOW;
  const isWaived = (arc: BoardArc) =>
    arc.kind === "input" && (flows || (kind === "continuous" && board.places[arc.place].fixed));
  const reasons = arcs.filter((arc) => !isWaived(arc)).flatMap((arc) => arcReason(moment, arc));
  if (isNumber(condition, 1)) return reasons;
  // Exactly at a threshold only the engine knows which side a comparison is on.
  const isDecisive = !flows && reasons.every(({ holds }) => holds);
  const holds = isDecisive
    ? frame.modes[transition] === Mode.ENABLED
    : moment.isFlowing(transition) || moment.evaluate(condition) !== 0;
  return [
    ...reasons,
    {
      holds,
      text: `The ${kind === "event" ? "trigger" : "condition"} ${printFormula(condition, refNamer(board))} is ${holds}`,
    },
  ];
}

export function isSwitchedOff(moment: Moment, transition: number): boolean {
  return !moment.isFlowing(transition) && reasonsOf(moment, transition).some(({ holds }) => !holds);
}

function flowOutlook(moment: Moment, transition: number): string {
  const { frame, board } = moment;
  const { flow } = board.transitions[transition];
  const rate = frame.values[transition];
  if (isSwitchedOff(moment, transition)) return "Its term in the equations is switched off.";
  if (board.transitions[transition].fast) return "It is fast: it moves whatever it takes to keep its net rate at 0.";
  if (rate === 0) return "Nothing switches it off, but its rate is 0.";
  if (!flow || !moment.isHeld(transition)) return `It flows at rate ${brief(rate)}.`;
  return `It flows at rate ${brief(rate)}, not its full ${brief(moment.evaluate(flow))}: just enough to hold a place at a threshold.`;
}

function firingOutlook(moment: Moment, transition: number): string {
  const { board, frame, immediates, urgentEvents, racers } = moment;
  const { kind } = board.transitions[transition];
  if (kind === "event") return eventOutlook(moment, transition);
  const timer = frame.timers.find((each) => each.transition === transition);
  if (kind === "scheduled")
    return timer
      ? `It is next due at time ${timeText(timer.due)}, and fires if it is enabled then.`
      : "Its schedule is over.";
  if (frame.modes[transition] !== Mode.ENABLED)
    return kind === "deterministic" ? "Its timer starts from the beginning when it is next enabled." : "";
  const entry = (kind === "immediate" ? immediates : racers).find((each) => each.transition === transition);
  if (kind === "immediate") {
    if (!entry) return "Its weight is 0, so it never fires.";
    if (immediates.length === 1) return "It fires before any time passes.";
    return `With weight ${brief(entry.value)}, it has a ${percent(entry.chance)} chance of firing first.`;
  }
  if (immediates.length > 0)
    return `It must wait: ${board.transitions[immediates[0].transition].name} is immediate, and goes first.`;
  if (urgentEvents.length > 0) return `It must wait: the event ${board.transitions[urgentEvents[0]].name} goes first.`;
  if (timer) return `It fires at time ${timeText(timer.due)}, if it stays enabled until then.`;
  if (!entry) return "Its rate is 0, so it will not fire by itself.";
  return `At rate ${brief(entry.value)}, it would wait ${brief(1 / entry.value)} on average.`;
}

function effectsOf(moment: Moment, transition: number): string[] {
  const { board, frame } = moment;
  const flows = frame.modes[transition] === Mode.FLOW;
  const scale = flows ? frame.values[transition] : 1;
  const order = ["input", "reset", "assign", "output"];
  return board.transitions[transition].arcs
    .filter(({ kind, place }) => order.includes(kind) && !board.places[place].fixed)
    .sort((a, b) => order.indexOf(a.kind) - order.indexOf(b.kind))
    .map(({ kind, place, weight }) => {
      const { name } = board.places[place];
      if (kind === "reset") return `empties ${name}`;
      // An event's weights are worked out at another moment than this.
      const value = board.transitions[transition].kind === "event" ? Number.NaN : scale * moment.evaluate(weight);
      const written = () => (hasDraw(weight) ? "a random amount" : printFormula(weight, refNamer(board)));
      const amount = Number.isNaN(value) ? written() : brief(value);
      if (kind === "assign") return `sets ${name} to ${amount}`;
      return kind === "input" ? `takes ${amount} from ${name}` : `adds ${amount} to ${name}`;
    });
}

export function stateOf(moment: Moment, transition: number): Explanation["state"] {
  const mode = moment.frame.modes[transition];
  const { kind, fast } = moment.board.transitions[transition];
  if (kind === "event") return eventState(moment, transition);
  if (fast) return "at equilibrium";
  if (mode !== Mode.FLOW) return mode === Mode.ENABLED ? "enabled" : "disabled";
  if (isSwitchedOff(moment, transition)) return "switched off";
  return moment.isHeld(transition) ? "held back" : "flowing";
}

/** Why a transition is or is not enabled, in plain words. The verdict is the engine's. */
export function explain(moment: Moment, transition: number): Explanation {
  const mode = moment.frame.modes[transition];
  return {
    state: stateOf(moment, transition),
    reasons: reasonsOf(moment, transition),
    effects:
      mode === Mode.ENABLED || moment.board.transitions[transition].kind === "event" || moment.isFlowing(transition)
        ? effectsOf(moment, transition)
        : [],
    outlook: (mode === Mode.FLOW ? flowOutlook : firingOutlook)(moment, transition),
  };
}
