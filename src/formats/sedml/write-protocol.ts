import { claimName } from "../../engine/convert/names.ts";
import { namesIn } from "../../engine/edit/formulas.ts";
import { type Course, type Intervention, isCourse } from "../../engine/experiment/spec.ts";
import { type Arc, type Net, namesOf, type Place, type Transition } from "../../engine/net/net.ts";
import { markingFor, placeQuantities } from "../../engine/net/quantities.ts";
import { InputError } from "../../engine/problem.ts";
import { timeNameIn } from "./quantities.ts";

export const namesTakenIn = (net: Net): Set<string> =>
  new Set(namesOf([...net.places, ...net.transitions, ...net.constants, ...net.observers, ...net.functions]));

function formulaOf({ times, values, linear }: Course, time: string): string {
  const pieces = times.map((end, i) => {
    const slope =
      i > 0 && linear ? ` + (${(values[i] - values[i - 1]) / (end - times[i - 1])})*(${time} - (${times[i - 1]}))` : "";
    return `${values[Math.max(0, i - 1)]}${slope}, ${time} < ${end}`;
  });
  return `piecewise(${pieces.join(", ")}, ${values.at(-1)})`;
}

/** An uncoloured net that carries out a protocol by itself: each step is an event, and what follows data is an observer. */
export function withProtocol(net: Net, interventions: readonly Intervention[] = []): Net {
  if (interventions.length === 0) return net;
  const [taken, time, quantities] = [namesTakenIn(net), timeNameIn(net), placeQuantities(net)];
  const signed = (name: string, marking: string): Place => ({ name, kind: "continuous", marking, signed: true });
  const [counters, events, arcs]: [Place[], Transition[], Arc[]] = [[], [], []];
  const courses = new Map(interventions.filter(isCourse).map((course) => [course.name, formulaOf(course, time)]));
  const settable = new Set(namesOf([...net.places, ...net.constants]));
  for (const [index, step] of interventions.entries()) {
    if (isCourse(step)) continue;
    const quantity = quantities.get(step.name);
    const [place, transition] = [quantity?.place ?? step.name, claimName(taken, `step_${index + 1}`)];
    if (!settable.has(place)) throw new InputError(`a step sets all the colours of ${place}`);
    arcs.push({
      kind: "assign",
      place,
      transition,
      weight: quantity ? markingFor(quantity, step.formula) : step.formula,
    });
    let due = `${step.time}`;
    if (step.every !== undefined) {
      const count = claimName(taken, `${transition}_count`);
      counters.push(signed(count, "0"));
      arcs.push({ kind: "assign", place: count, transition, weight: `${count} + 1` });
      due = `(${due}) + ${count}*(${step.every})`;
    }
    const condition = `${time} >= ${due}${step.until === undefined ? "" : ` & ${due} <= (${step.until})*(1 + 1e-12)`}`;
    const event = { priority: String(interventions.length - index), firesAtStart: true, evaluatesOnFiring: true };
    events.push({ name: transition, kind: "event", rates: [], condition, event });
  }
  const set = new Set(arcs.map(({ place }) => place));
  const moving = new Set([
    ...net.constants.filter(({ name }) => set.has(name)).map(({ name }) => name),
    ...courses.keys(),
  ]);
  for (const read of moving)
    for (const { name, values } of net.constants) if (namesIn(values[0]).includes(read)) moving.add(name);
  const moved = net.constants.filter(({ name }) => moving.has(name));
  return {
    ...net,
    constants: net.constants.filter(({ name }) => !moving.has(name)),
    places: [
      ...net.places.map((place) => (set.has(place.name) && place.fixed ? unfixed(net, place) : place)),
      ...moved.filter(({ name }) => set.has(name)).map(({ name, values }) => signed(name, values[0])),
      ...counters,
    ],
    observers: [
      ...net.observers,
      ...moved
        .filter(({ name }) => !set.has(name))
        .map(({ name, values }) => ({ name, formula: courses.get(name) ?? values[0] })),
    ],
    transitions: [...net.transitions, ...events],
    arcs: [...net.arcs, ...arcs],
  };
}

/** A step can set a fixed place, but an event cannot. */
function unfixed({ arcs }: Net, place: Place): Place {
  if (arcs.some((arc) => arc.place === place.name && ["input", "output", "reset", "assign"].includes(arc.kind)))
    throw new InputError(`a step sets the fixed place ${place.name}, which has arcs`);
  return { ...place, fixed: false };
}
