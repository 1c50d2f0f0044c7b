import { SAME_COST, type Starts } from "../../engine/fit/outcome.ts";
import { DEFAULT_STARTS, type FitOptions, MOST_STARTS } from "../../engine/fit/problem.ts";
import type { Ending } from "../../engine/fit/search.ts";
import { Space } from "../../engine/fit/space.ts";
import { InputError } from "../../engine/problem.ts";
import type { Brief, StartOrder } from "../fit-tasks.ts";
import { inTurns, type Workplace } from "../turns.ts";

/**
 * If so many of the first starts agree on the best fit, they are enough, unless more were asked for. Otherwise the
 * likelihood is rugged, and the later starts hop.
 */
const ENOUGH = { starts: 10, agreeing: 7 };

interface Listener {
  /** A point that a start has passed, or ended at. */
  onPoint(point: Ending): void;
  onFinished(starts: Starts): void;
}

/** Gives where they ended, the best first. It rejects with an `InputError` if all of them fail. */
export async function runStarts(
  brief: Brief,
  options: FitOptions,
  place: Workplace,
  listener: Listener,
): Promise<Ending[]> {
  const { seed, starts: planned = DEFAULT_STARTS, fromPresent = true } = options;
  const { parameters } = brief.problem;
  if (!(Number.isInteger(planned) && planned >= 1 && planned <= MOST_STARTS))
    throw new InputError(`The number of starts is ${planned}, but must be a whole number from 1 to ${MOST_STARTS}.`);
  const draws = new Space(parameters).draws(planned, seed);
  if (fromPresent) draws[0] = parameters.map(({ value }) => value);
  const results: { ending?: Ending; failure: string; evaluations: number }[] = [];
  let endings: Ending[] = [];

  function tell(planned: number): void {
    const finished = results.filter(Boolean);
    const failures = finished.filter(({ ending }) => !ending);
    endings = finished.flatMap(({ ending }) => ending ?? []).sort((a, b) => a.cost - b.cost);
    listener.onFinished({
      planned,
      costs: endings.map(({ cost }) => cost),
      failed: failures.length,
      failure: failures[0]?.failure,
      evaluations: finished.reduce((sum, { evaluations }) => sum + evaluations, 0),
    });
  }

  const run = (from: number, to: number, rugged?: StartOrder["rugged"]) =>
    inTurns(to - from, place, async (turn, signal) => {
      const start = from + turn;
      const onReport = (point?: Ending | null) => point && listener.onPoint(point);
      const input = { ...brief, values: draws[start], turn: start, rugged };
      results[start] = await place.runner.task("fitStart", input, { signal, onReport });
      onReport(results[start].ending);
      tell(planned);
    });

  const first = Math.min(planned, ENOUGH.starts);
  await run(0, first);
  const least = endings[0]?.cost ?? Number.MAX_VALUE;
  const isRugged = endings.filter(({ cost }) => cost - least <= SAME_COST).length < ENOUGH.agreeing;
  if (!isRugged && options.starts === undefined) tell(first);
  else await run(first, planned, isRugged ? { seed, least } : undefined);
  if (endings.length > 0) return endings;
  throw new InputError(`${planned > 1 ? `All ${planned} starts have` : "The start has"} failed. ${results[0].failure}`);
}
