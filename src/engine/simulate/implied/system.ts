import { refusal } from "../../compile/constraints.ts";
import type { Implied } from "../../compile/implied.ts";
import { linksFrom } from "../../compile/links.ts";
import { inSolvingOrder, placesIn, type Rule } from "../../compile/rules.ts";
import { refsOf } from "../../expr/expr.ts";
import { placeName } from "../../net/flat.ts";
import { RunFailure, shortNumber } from "../state/incidents.ts";
import type { RunState } from "../state/state.ts";
import { Block } from "./block.ts";
import { Delay, type Frontier } from "./delay.ts";
import { FastPart } from "./fast-part.ts";
import { History } from "./history.ts";
import { Definition, type Fault, type Formula, formulasOf, type Stage, solveAll } from "./stage.ts";

/** Fast transitions that depend on each other are solved with dense matrices. */
const MOST_COUPLED = 500;
/** Pieces that are kept whatever the delays are: of all histories together, and of each at least. */
const KEPT = { inAll: 50_000, ofEach: 200 };
/** For a formula that reads its own value of next to no time ago. */
const MOST_PASSES = 50;

export function failureOf({ owner, cause }: Fault, time: number): RunFailure {
  const message = `${owner.label}: at time ${shortNumber(time)}, ${cause}`;
  return new RunFailure({ kind: "bad-value", time, subject: owner.subject, message });
}

/** `entryOf` gives the position of a place in a point. */
export function blockOf(
  { program }: RunState,
  group: readonly Rule[],
  formulas: Formula[],
  entryOf: (place: number) => number,
): Block {
  const places = group.map((rule) => rule.places[0]);
  const names = places.slice(0, 4).map((place) => placeName(program.flat, place));
  const owners = group.map(({ owner }) => owner);
  return new Block(owners, formulas, places.map(entryOf), names.join(", ") + (places.length > 4 ? " and others" : ""));
}

/** The rules of a program, as stages that complete a point. */
export class System {
  readonly stages: readonly Stage[];
  readonly delays: Delay[] = [];
  readonly histories: History[] = [];
  readonly frontier: Frontier = { known: 0, isOverrun: false };
  /** The entries of the implied places; of those that fast transitions change, part by part; and of all others. */
  readonly entries: readonly number[];
  readonly fastParts: (readonly number[])[] = [];
  readonly computed: readonly number[];
  /** Per entry of a solved place. */
  readonly blocks = new Map<number, Block>();
  /** The implied entries that surfaces read. */
  readonly watched: readonly number[];
  readonly isDelayed: Uint8Array;
  /** The last complete point of the run, from which each search starts. So no result depends on what else was tried. */
  readonly anchor: Float64Array;
  /** The last one that `fill` has met. */
  fault?: Fault;
  private readonly formulas: Map<Rule, Formula>;
  private readonly historyOf = new Map<number, History>();
  private readonly slopes: Float64Array;

  constructor(
    private readonly state: RunState,
    private readonly implied: Implied,
    private readonly pastOf: (place: number) => (time: number) => number,
  ) {
    const { machine, program } = state;
    const { componentOf, flowing } = program;
    const { rules, places } = implied;
    this.formulas = machine.once("rules", () =>
      formulasOf(machine, rules, ({ space, index }) =>
        space === "time" ? flowing.length : space === "place" ? componentOf[index] : -1,
      ),
    );
    this.stages = inSolvingOrder(rules).map((group) => this.stageOf(group));
    this.entries = Array.from(places, (place) => componentOf[place]);
    this.computed = rules.flatMap(({ kind, places }) => (kind === "fast" ? [] : componentOf[places[0]]));
    const isTested = (place: number): boolean => linksFrom(program.surfaceReaders, place).length > 0;
    this.watched = [...places].filter(isTested).map((place) => componentOf[place]);
    this.isDelayed = new Uint8Array(flowing.length);
    for (const { entry } of this.delays) this.isDelayed[entry] = 1;
    this.anchor = new Float64Array(flowing.length + 1);
    this.slopes = this.anchor.slice();
  }

  /** Makes a point of a state of the ODEs, which has nothing to say of the computed places. */
  load(point: Float64Array, time: number, y: Float64Array, guesses: Float64Array): void {
    const { computed, slopes: kept } = this;
    for (let i = 0; i < computed.length; i++) kept[i] = guesses[computed[i]];
    for (let i = 0; i < point.length - 1; i++) point[i] = y[i];
    for (let i = 0; i < computed.length; i++) point[computed[i]] = kept[i];
    point[point.length - 1] = time;
  }

  /** Leaves a state of the ODEs, completed, in `point` and in `whole`. False if that cannot be done. */
  fill(time: number, y: Float64Array, point: Float64Array, whole: Float64Array): boolean {
    this.load(point, time, y, this.anchor);
    const fault = this.complete(point);
    // A state that is not a number has another cause.
    if (fault && y.every(Number.isFinite)) this.fault = fault;
    for (let i = 0; i < whole.length; i++) whole[i] = i < point.length - 1 ? point[i] : y[i];
    return !fault;
  }

  /** Completes a derivative of the ODEs at a complete point, as far as anything needs it. */
  addSlopes(point: Float64Array, out: Float64Array): void {
    const { slopes } = this;
    if (this.watched.length === 0 && this.fastParts.length === 0) return;
    for (let i = 0; i < slopes.length; i++) slopes[i] = i < slopes.length - 1 ? out[i] : 1;
    for (const stage of this.stages) stage.differentiate(point, slopes);
    for (const entry of this.entries) if (Number.isFinite(slopes[entry])) out[entry] = slopes[entry];
  }

  /** The round-off in the implied places of a complete point. */
  noiseAt(point: Float64Array): Float64Array {
    const noise = new Float64Array(point.length);
    for (const stage of this.stages) stage.estimateNoise(point, noise);
    return noise;
  }

  /** The point holds first guesses. */
  complete(point: Float64Array, hasJumped = false): Fault | undefined {
    const fault = this.solve(point, hasJumped);
    if (!fault) return undefined;
    // A root of a marking that is negative only through integration error is that of 0.
    const { state } = this;
    const noisy = state.program.flowing.filter((place, entry) => state.isNoise(place, point[entry]));
    for (const place of noisy) point[state.program.componentOf[place]] = 0;
    return noisy.length > 0 ? this.solve(point, hasJumped) : fault;
  }

  private solve(point: Float64Array, hasJumped: boolean): Fault | undefined {
    for (let pass = 0; ; pass++) {
      const fault = solveAll(this.stages, point, hasJumped);
      if (fault) return fault;
      const stale = this.delays.find(
        ({ used, history }) => Math.abs(point[history.entry] - used) > 1e-13 * Math.abs(used),
      );
      if (!stale) return undefined;
      if (pass >= MOST_PASSES)
        return { owner: stale.owner, cause: "its delay() is too short for a formula that depends on it" };
    }
  }

  private stageOf(group: readonly Rule[]): Stage {
    const { state } = this;
    const { componentOf } = state.program;
    const formulasIn = (rules: readonly Rule[]) => rules.map((rule) => this.formulas.get(rule) as Formula);
    const fast = group.filter(({ kind }) => kind === "fast");
    if (fast.length > MOST_COUPLED)
      throw refusal(fast[0].owner, `it is one of over ${MOST_COUPLED} fast transitions that depend on each other`);
    if (fast.length > 0) {
      const inner = inSolvingOrder(group.filter(({ kind }) => kind !== "fast")).map((each) => this.stageOf(each));
      const part = new FastPart(state, fast, formulasIn(fast), inner);
      this.fastParts.push(part.entries);
      return part;
    }
    const other = group.find(({ kind }) => kind !== "constraint");
    if (!other) {
      const block = blockOf(state, group, formulasIn(group), (place) => componentOf[place]);
      for (const { places } of group) this.blocks.set(componentOf[places[0]], block);
      return block;
    }
    if (group.length > 1) throw refusal(other.owner, "the length of its delay() depends on the delayed value itself");
    const entry = componentOf[other.places[0]];
    return other.kind === "delay"
      ? this.delayOf(other, entry)
      : new Definition(other.owner, formulasIn(group)[0], entry);
  }

  private delayOf({ owner, formula, source }: Rule, entry: number): Delay {
    const { componentOf } = this.state.program;
    const { rules, past } = this.implied;
    const kept = Math.max(KEPT.ofEach, Math.ceil(KEPT.inAll / past.sources.length));
    const history = this.historyOf.get(source) ?? new History(componentOf[source], this.pastOf(source), kept);
    if (!this.historyOf.has(source)) this.histories.push(history);
    this.historyOf.set(source, history);
    const [lag] = placesIn(formula);
    // The rules of hidden places come first, in their order.
    const isSteady = refsOf(rules[lag - rules[0].places[0]].formula).every(
      ({ space, index }) => space !== "time" && (space !== "place" || componentOf[index] < 0),
    );
    const delay = new Delay(owner, history, entry, componentOf[lag], isSteady, this.frontier);
    this.delays.push(delay);
    return delay;
  }
}
