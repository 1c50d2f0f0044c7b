import { describeSubject, type Problem, type Subject } from "../problem.ts";
import { Suggestions } from "../suggest.ts";
import type { Arc, Net } from "./net.ts";
import { connectionProblem, nameProblem } from "./rules.ts";

export const arcSubject = ({ kind, place, transition }: Arc): Subject => ({ type: "arc", kind, place, transition });

function errorAbout(subject: Subject, cause: string, field?: string): Problem {
  return { severity: "error", subject, field, message: `${describeSubject(subject)}: ${cause}` };
}

function* nameProblems(net: Net): Generator<Problem> {
  const lists = {
    place: net.places,
    transition: net.transitions,
    constant: net.constants,
    function: net.functions,
    observer: net.observers,
    constraint: net.constraints ?? [],
  };
  const taken = new Map<string, string>();
  for (const type of Object.keys(lists) as (keyof typeof lists)[]) {
    for (const { name } of lists[type]) {
      const holder = taken.get(name);
      const cause =
        nameProblem(name) ?? (holder && `${holder === type ? "another" : "the"} ${holder} ${name} has the same name`);
      if (cause) yield errorAbout({ type, name }, cause, "name");
      taken.set(name, type);
    }
  }
}

function* arcProblems(net: Net): Generator<Problem> {
  const places = new Map(net.places.map(({ name, kind }) => [name, kind]));
  const transitions = new Map(net.transitions.map(({ name, kind }) => [name, kind]));
  const seen = new Set<string>();
  const hints = new Suggestions();
  for (const arc of net.arcs) {
    const place = places.get(arc.place);
    const transition = transitions.get(arc.transition);
    const key = `${arc.kind} ${arc.place} ${arc.transition}`;
    let cause: string | undefined;
    if (!place) cause = `there is no place ${arc.place}.${hints.didYouMean(arc.place, () => places.keys())}`;
    else if (!transition)
      cause = `there is no transition ${arc.transition}.${hints.didYouMean(arc.transition, () => transitions.keys())}`;
    else cause = seen.has(key) ? "there are two such arcs" : connectionProblem(arc.kind, place, transition);
    if (cause) yield errorAbout(arcSubject(arc), cause);
    seen.add(key);
  }
}

/** Breaches of the naming and connection rules. Formulas are not looked at. */
export function* structureProblems(net: Net): Generator<Problem> {
  yield* nameProblems(net);
  yield* arcProblems(net);
  for (const place of net.places.filter(({ kind }) => kind === "discrete")) {
    for (const flag of (["signed", "solved"] as const).filter((flag) => place[flag]))
      yield errorAbout({ type: "place", name: place.name }, `only a continuous place can be ${flag}`, flag);
  }
  for (const { name, kind, fast, event } of net.transitions) {
    const subject = { type: "transition", name } as const;
    if (fast && kind !== "continuous") yield errorAbout(subject, "only a continuous transition can be fast", "fast");
    if (kind !== "event" && Object.values(event ?? {}).some(Boolean))
      yield errorAbout(subject, `only an event can have ${Object.keys(event ?? {}).join(" or ")}`);
  }
}
