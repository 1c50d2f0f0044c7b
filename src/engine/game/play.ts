import { Machine } from "../compile/machine.ts";
import { Trait } from "../compile/roles.ts";
import { planOf } from "../experiment/prepare.ts";
import { InputError } from "../problem.ts";
import { RunFailure } from "../simulate/state/incidents.ts";
import { counted, withCommas } from "../wording.ts";
import { boardOf } from "./board.ts";
import { FilmedRun } from "./filmed-run.ts";
import { DEFAULT_GAME_SEED, type GameSpec, type Move, type Playthrough } from "./playthrough.ts";

const MOST_NODES = 6000;
const MOST_EVENTS = 5000;
const MOST_ROWS = 600;
/** Nodes times frames. */
const MOST_NUMBERS = 2_000_000;

/** Takes the steps that the run has always taken, so that a click changes nothing before it. */
function takeTurn(run: FilmedRun, move: Move | undefined): "clicked" | "stepped" | "ended" {
  const isNear = move !== undefined && run.steps >= move.steps;
  run.pauseAt = isNear ? move.time : Infinity;
  if (!isNear || run.state.time < move.time) return run.step() ? "stepped" : "ended";
  run.flow.sync(run.state.time);
  if (run.state.machine.code("enabled")(move.transition)) run.fire(move.transition, "click");
  return "clicked";
}

/** Run number 0 of the seed, exactly as a simulation makes it, with the firings by hand added. */
export function play({ moves = [], ...spec }: GameSpec): Playthrough {
  const plan = planOf({ ...spec, columns: [] });
  const { program } = plan.machine;
  if (program.traits.some((traits) => traits & Trait.COUNTED))
    throw new InputError("The token game moves whole units. Give it a solver without molecules per unit.");
  const nodes = program.placeCount + program.transitionCount;
  if (nodes > MOST_NODES) {
    const most = withCommas(MOST_NODES);
    throw new InputError(`The net unfolds to ${counted(nodes, "node")}, and the token game takes at most ${most}.`);
  }
  const share = Math.floor(MOST_NUMBERS / (3 * Math.max(1, nodes)));
  const settings = { ...plan.settings, start: 0, times: undefined, intervals: Math.min(MOST_ROWS, share) };
  const run = new FilmedRun({ ...plan, settings, machine: new Machine(program) });
  const mostEvents = Math.min(MOST_EVENTS, share) + moves.length;
  let stopped: string | undefined;
  try {
    run.begin(settings.seed ?? DEFAULT_GAME_SEED, 0);
    for (let made = 0, turn = ""; turn !== "ended" && !stopped; ) {
      turn = takeTurn(run, moves[made]);
      if (turn === "clicked") made++;
      if (run.events.length >= mostEvents) stopped = `The game shows only the first ${counted(mostEvents, "event")}.`;
    }
  } catch (error) {
    if (!(error instanceof RunFailure)) throw error;
    if (run.frames.length === 0) throw new InputError(error.incident.message);
    stopped = `The run stops here. ${error.incident.message}`;
  }
  const { frames, events } = run;
  return { board: boardOf(program, plan.start.constants), frames, events, random: plan.method.random, stopped };
}
