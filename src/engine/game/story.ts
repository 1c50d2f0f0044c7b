import { executionCause, queueStory } from "./events.ts";
import { isSwitchedOff, reasonsOf } from "./explain.ts";
import { Moment, totalOf } from "./moment.ts";
import { brief, listed, percent, timeText } from "./numbers.ts";
import { type GameEvent, Mode, type Playthrough } from "./playthrough.ts";

/** An entry of the event log. */
export interface Story {
  readonly title: string;
  readonly cause: string;
  /** What it enabled, disabled and switched. */
  readonly consequences: string;
}

const GIVEN_CAUSES = { click: "You fired it by hand.", script: "It is next in the given sequence." };

function firingCause(before: Moment, transition: number): string {
  const { board, frame, immediates, racers } = before;
  const { kind } = board.transitions[transition];
  if (kind === "event") return executionCause(before, transition);
  if (kind === "scheduled") return "Its scheduled time came, and it was enabled.";
  if (kind === "deterministic") {
    const since = frame.timers.find((timer) => timer.transition === transition)?.since ?? frame.time;
    if (since >= frame.time) return "It became enabled, and its delay is 0.";
    return `Its delay of ${timeText(frame.time - since)} ran out: it had been enabled since time ${timeText(since)}.`;
  }
  const rivals = kind === "immediate" ? immediates : racers;
  const value = frame.values[transition];
  const odds = `${brief(value)} of ${brief(totalOf(rivals))} (${percent(value / totalOf(rivals))})`;
  if (kind === "immediate")
    return rivals.length > 1
      ? `It won the draw among immediate transitions, with weight ${odds}.`
      : "It is immediate, and had no rival.";
  const trigger = frame.hazard ? `The hazard integral reached ${brief(frame.hazard.target)}` : "A random wait ended";
  return rivals.length > 1 ? `${trigger}, and it won with rate ${odds}.` : `${trigger}, and it had no rival.`;
}

function consequencesOf(before: Moment, after: Moment, fired?: number): string {
  const { transitions } = after.board;
  const isOn = (moment: Moment, j: number) =>
    moment.frame.modes[j] === Mode.FLOW ? !isSwitchedOff(moment, j) : moment.frame.modes[j] === Mode.ENABLED;
  const changed = [...transitions.keys()].filter((j) => j !== fired && isOn(before, j) !== isOn(after, j));
  const sortOf = (j: number) =>
    after.frame.modes[j] === Mode.FLOW ? "flow" : transitions[j].kind === "event" ? "event" : "step";
  const phrase = (verb: string, sort: ReturnType<typeof sortOf>, on: boolean) => {
    const found = changed.filter((j) => sortOf(j) === sort && isOn(after, j) === on);
    return found.length > 0 ? [`${verb} ${listed(found.map((j) => transitions[j].name))}`] : [];
  };
  const phrases = [
    ...phrase("enables", "step", true),
    ...phrase("disables", "step", false),
    ...phrase("switches on", "flow", true),
    ...phrase("switches off", "flow", false),
    ...phrase("meets the trigger of", "event", true),
    ...phrase("no longer meets the trigger of", "event", false),
  ];
  return phrases.length > 0 ? `This ${phrases.join("; it ")}.` : "";
}

function crossingStory({ board, frame }: Moment, place: number | undefined): Omit<Story, "consequences"> {
  if (place === undefined)
    return { title: "A test changes", cause: "A comparison in a condition or a rate has changed its value." };
  const side = frame.edges.find((edge) => edge.place === place)?.side;
  const verb = side === undefined ? "reaches" : ["falls below", "is held at", "rises above"][side + 1];
  return {
    title: `${board.places[place].name} ${verb} ${brief(frame.marking[place])}`,
    cause: side === 0 ? "Flows push it towards this threshold from both sides." : "The flow carried it to a threshold.",
  };
}

export function storyOf({ board, frames }: Playthrough, event: GameEvent): Story {
  const [before, after] = [event.frame - 1, event.frame].map((index) => new Moment(board, frames[index]));
  if (event.kind === "crossing")
    return { ...crossingStory(after, event.place), consequences: consequencesOf(before, after) };
  if ("due" in event) return { ...queueStory(board, event.kind, event), consequences: "" };
  const { name } = board.transitions[event.transition];
  if (event.kind === "miss") {
    const obstacle = reasonsOf(after, event.transition).find(({ holds }) => !holds)?.text;
    const cause = `It was due, but disabled. ${obstacle}.`;
    return { title: `${name} misses its turn`, cause, consequences: "" };
  }
  return {
    title: `${name} fires`,
    cause: event.kind === "firing" ? firingCause(before, event.transition) : GIVEN_CAUSES[event.kind],
    consequences: consequencesOf(before, after, event.transition),
  };
}
