import { indicesWhere, linksFrom } from "../../compile/links.ts";
import { BadMarking, Machine } from "../../compile/machine.ts";
import { type Program, transitionsWith } from "../../compile/program.ts";
import { Role } from "../../compile/roles.ts";
import { recount } from "../../compile/totals.ts";
import { placeName, transitionName } from "../../net/flat.ts";
import { InputError } from "../../problem.ts";
import type { Plan } from "../../simulate/run.ts";

/** Where probability goes that is no longer followed. */
export const LOST = -1;
/** A branch of immediate firings that is less likely than this counts as lost. */
const LEAST_BRANCH = 1e-22;
const MOST_IMMEDIATE_FIRINGS = 100_000;
/** The work of finding one firing's marking, apart from copying it, in multiplications. */
const FIRING_WORK = 400;

/** The other states that a state leads to, and at what rates. */
export interface Exits {
  readonly targets: readonly number[];
  readonly rates: readonly number[];
  readonly total: number;
}

const NOT_MARKOV: Partial<Record<number, string>> = {
  [Role.FLOW]: "runs as a flow",
  [Role.EVENT]: "is an event",
  [Role.DETERMINISTIC]: "has a fixed delay",
  [Role.SCHEDULED]: "follows a schedule",
};

/** Why the marking alone does not decide what happens next, if it does not. */
function obstacleIn(program: Program): string | undefined {
  const { flat, roles, reads, firingReads, placeCount, variateCounts, implied } = program;
  const other = roles.findIndex((role) => role in NOT_MARKOV);
  if (other >= 0) return `${transitionName(flat, other)} ${NOT_MARKOV[roles[other]]}`;
  if (implied) return "the net has a constraint, a fast transition or delay()";
  for (const j of roles.keys()) {
    const readsTime = [reads, firingReads].some((links) => linksFrom(links, j).some((signal) => signal >= placeCount));
    const cause = readsTime ? "depends on time" : variateCounts?.[j] && "draws a weight at random";
    if (cause) return `${transitionName(flat, j)} ${cause}`;
  }
  return undefined;
}

export const refusal = (cause: string) => new InputError(`There is no exact distribution, since ${cause}.`);

/** A net as a Markov chain, found as far as it is asked for. It runs the same code as a simulation does. */
export class Chain {
  readonly machine: Machine;
  /** The probabilities of the states at time 0. */
  readonly initial: ReadonlyMap<number, number>;
  /** Counted in multiplications. Whoever solves the chain adds to it. */
  work = 0;
  /** Per state, once `exitsOf` has found them. */
  readonly exits: (Exits | undefined)[] = [];
  private readonly changing: Int32Array;
  private readonly stochastic: Int32Array;
  private readonly immediate: Int32Array;
  /** Of the places that change. */
  private readonly markings: number[][] = [];
  private readonly numbers = new Map<string, number>();

  constructor({ machine: { program }, start }: Plan) {
    const obstacle = obstacleIn(program);
    if (obstacle) throw refusal(obstacle);
    this.machine = new Machine(program);
    const { m, c } = this.machine.memory;
    m.set(start.marking);
    c.set(start.constants);
    recount(program.keptTotals, m);
    const changed = new Set(program.changes.targets);
    this.changing = indicesWhere(program.placeCount, (place) => changed.has(place));
    this.stochastic = transitionsWith(program, (role) => role === Role.JUMP);
    this.immediate = transitionsWith(program, (role) => role === Role.IMMEDIATE);
    this.initial = this.settled(new Map([[this.present(), 1]]));
  }

  get size(): number {
    return this.markings.length;
  }

  /** Puts a state's marking into the machine. */
  load(state: number): void {
    const { changing, machine } = this;
    const marking = this.markings[state];
    for (let k = 0; k < changing.length; k++) machine.memory.m[changing[k]] = marking[k];
  }

  /** A state that immediate transitions leave at once has none, and none leads to it. */
  exitsOf(state: number): Exits {
    const known = this.exits[state];
    if (known) return known;
    const passes = this.firings(state, this.immediate).size > 0;
    const all = passes ? new Map<number, number>() : this.settled(this.firings(state, this.stochastic));
    all.delete(state);
    const rates = [...all.values()];
    const exits = { targets: [...all.keys()], rates, total: sum(rates) };
    this.exits[state] = exits;
    return exits;
  }

  private present(): number {
    const marking: number[] = [];
    for (const place of this.changing) marking.push(this.machine.memory.m[place]);
    const key = marking.join();
    const known = this.numbers.get(key);
    this.work += FIRING_WORK + 40 * marking.length;
    if (known !== undefined) return known;
    this.numbers.set(key, this.size);
    this.exits.push(undefined);
    return this.markings.push(marking) - 1;
  }

  /** The states that these transitions lead to, with their rates or weights. */
  private firings(state: number, transitions: Int32Array): Map<number, number> {
    const { machine } = this;
    const { flat, roles } = machine.program;
    const [rateOf, fire] = [machine.code("value"), machine.code("fire")];
    const found = new Map<number, number>();
    this.work += 3 * transitions.length;
    this.load(state);
    for (const j of transitions) {
      const value = rateOf(j);
      if (value <= 0) continue;
      if (!Number.isFinite(value))
        throw refusal(
          `the ${roles[j] === Role.JUMP ? "rate" : "weight"} of ${transitionName(flat, j)} can become ${value > 0 ? "infinite" : "undefined"}`,
        );
      try {
        fire(j);
      } catch (error) {
        if (!(error instanceof BadMarking)) throw error;
        throw refusal(`${transitionName(flat, j)} can leave ${error.value} tokens on ${placeName(flat, error.place)}`);
      }
      addTo(found, this.present(), value);
      this.load(state);
    }
    return found;
  }

  /** Hands each state's amount on through the immediate transitions, to states in which time passes. */
  private settled(amounts: Map<number, number>): Map<number, number> {
    if (this.immediate.length === 0) return amounts;
    const settled = new Map<number, number>();
    for (const [first, amount] of amounts) {
      const open = new Map([[first, 1]]);
      let fired = 0;
      // A state that comes round again joins the end of the queue.
      for (const [state, share] of open) {
        open.delete(state);
        const choices = this.firings(state, this.immediate);
        if (choices.size === 0 || share < LEAST_BRANCH) {
          addTo(settled, choices.size === 0 ? state : LOST, amount * share);
          continue;
        }
        choices.delete(state);
        if (choices.size === 0 || ++fired > MOST_IMMEDIATE_FIRINGS) throw this.endless(state);
        const total = sum([...choices.values()]);
        for (const [next, weight] of choices) addTo(open, next, share * (weight / total));
      }
    }
    return settled;
  }

  private endless(state: number): InputError {
    this.load(state);
    const culprit = this.immediate.find((j) => this.machine.code("value")(j) > 0) ?? 0;
    const name = transitionName(this.machine.program.flat, culprit);
    return refusal(`immediate transitions such as ${name} fire too many times in one instant`);
  }
}

const sum = (terms: readonly number[]): number => terms.reduce((total, term) => total + term, 0);

function addTo(amounts: Map<number, number>, state: number, amount: number): void {
  amounts.set(state, (amounts.get(state) ?? 0) + amount);
}
