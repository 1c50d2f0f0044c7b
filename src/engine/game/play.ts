import { Machine } from "../compile/machine.ts";
import { Trait } from "../compile/roles.ts";
import { planOf } from "../experiment/prepare.ts";
import { InputError } from "../problem.ts";
import { RunFailure } from "../simulate/state/incidents.ts";
import { endOfInstant } from "../spec/instant.ts";
import { counted, withCommas } from "../wording.ts";
import { boardOf } from "./board.ts";
import { FilmedRun } from "./filmed-run.ts";
import { listed, timeText } from "./numbers.ts";
import { type Board, DEFAULT_GAME_SEED, type GameSpec, isFiring, type Move, type Playthrough } from "./playthrough.ts";

const MOST_NODES = 6000;
const MOST_EVENTS = 5000;
/** So many firings in the last instant are taken for a loop. */
const STUCK_FIRINGS = 100;
const MOST_ROWS = 600;
/** Nodes times frames. */
const MOST_NUMBERS = 2_000_000;

/** Takes the steps that the run has always taken, so that a click changes nothing before it. */
function takeTurn(run: FilmedRun, move: Move | undefined): "clicked" | "stepped" | "ended" {
  const isNear = move !== undefined && run.steps >= move.steps;
  run.pauseAt = isNear ? move.time : Infinity;
  if (!isNear || run.state.time < move.time) return run.step() ? "stepped" : "ended";
  run.fireIfEnabled(move.transition, "click");
  return "clicked";
}

/** A firing by hand leaves the script there. The result says why it cannot be followed, if it cannot. */
function follow(run: FilmedRun, board: Board, firings: readonly string[], until = Infinity): string | undefined {
  const numbers = new Map(board.transitions.map(({ name }, transition) => [name, transition]));
  for (const [position, name] of firings.entries()) {
    if (run.steps >= until) break;
    const transition = numbers.get(name);
    if (transition === undefined) throw new InputError(`There is no transition ${name} to fire.`);
    if (board.transitions[transition].flow || !run.fireIfEnabled(transition, "script"))
      return `The given firings stop at number ${position + 1}: ${name} is not enabled.`;
  }
  return undefined;
}

/** Why the game ends at its limit of events. */
function overflow({ events, frames }: FilmedRun, board: Board): string {
  const { time } = frames[frames.length - 1];
  const stuck = events
    .filter(isFiring)
    .filter(({ frame, kind }) => kind === "firing" && time <= endOfInstant(frames[frame].time));
  if (stuck.length < STUCK_FIRINGS) return `The game shows only the first ${counted(events.length, "event")}.`;
  const loop = [
    ...new Set(stuck.slice(-STUCK_FIRINGS / 2).map(({ transition }) => board.transitions[transition].drawn)),
  ].sort();
  const fire = loop.length > 1 ? "keep" : "keeps";
  return `Time is stuck at ${timeText(time)}: ${listed(loop)} ${fire} firing, and no time passes. The game stops after ${withCommas(stuck.length)} such firings.`;
}

/** Run number 0 of the seed, exactly as a simulation makes it, with the script and the firings by hand added. */
export function play({ moves = [], script: { marking = [], firings = [] } = {}, ...spec }: GameSpec): Playthrough {
  const given = new Set(marking.map(({ name }) => name));
  const overrides = [...(spec.values.overrides ?? []).filter(({ name }) => !given.has(name)), ...marking];
  const plan = planOf({ ...spec, values: { ...spec.values, overrides }, columns: [] });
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
  const seed = settings.seed ?? DEFAULT_GAME_SEED;
  const start = plan.drawStart?.(seed, 0) ?? plan.start;
  const run = new FilmedRun({ ...plan, start, settings, machine: new Machine(program) });
  const mostEvents = Math.min(MOST_EVENTS, share) + moves.length + firings.length;
  const board = boardOf(program, start.constants);
  let stopped: string | undefined;
  try {
    run.begin(seed, 0);
    stopped = follow(run, board, firings.slice(0, MOST_EVENTS), moves[0]?.steps);
    if (firings.length > MOST_EVENTS && !moves[0]) stopped ??= overflow(run, board);
    for (let made = 0, turn = ""; turn !== "ended" && !stopped; ) {
      turn = takeTurn(run, moves[made]);
      if (turn === "clicked") made++;
      if (run.events.length >= mostEvents) stopped = overflow(run, board);
    }
  } catch (error) {
    if (!(error instanceof RunFailure)) throw error;
    if (run.frames.length === 0) throw new InputError(error.incident.message);
    stopped = `The run stops here. ${error.incident.message}`;
  }
  const { frames, events } = run;
  return { board, frames, events, random: plan.method.random || plan.drawStart !== undefined, stopped };
}
