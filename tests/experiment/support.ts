import { joinSaved } from "../../src/engine/spec/saved.ts";
import { simulate } from "../simulate/support.ts";

/** The states in which the runs end. */
export function endsOf(net, settings) {
  const { simulation, traces } = simulate(net, { ...settings, hooks: { savesEnd: true } });
  const ends = traces.slice(0, simulation.random ? undefined : 1).map(({ end }) => end);
  return joinSaved(simulation.savedLayout(), simulation.random, ends);
}

/** Runs that are saved and continued at each of the `stops`. Only the last leg is recorded. */
export function inLegs(net, stops, { times, ...settings }) {
  const from = stops.reduce(
    (from, end) => endsOf(net, { ...settings, from, start: from?.time, end, intervals: 1 }),
    undefined,
  );
  return simulate(net, { ...settings, from, start: from.time, times });
}
