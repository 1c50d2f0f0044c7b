import { ownerOf, refusal } from "../../compile/constraints.ts";
import type { Implied as Rules } from "../../compile/implied.ts";
import type { Odes } from "../../compile/ode-code.ts";
import { groupOf } from "../../net/flat.ts";
import { endOfInstant } from "../../spec/instant.ts";
import { ACCEPT, type StepCheck, type StepVerdict } from "../checks/check.ts";
import type { IntegratorMaker } from "../flow/flow.ts";
import type { Sliding } from "../sliding/sliding.ts";
import type { RunState } from "../state/state.ts";
import type { Switches } from "../state/switches.ts";
import { ROUND_OFF } from "../tolerances.ts";
import { ImplyingIntegrator } from "./integrator.ts";
import { Past } from "./past.ts";
import { failureOf, System } from "./system.ts";

/** Of solving and testing in turn, in one instant; and of breaks that delays pass with next to no time between. */
const MOST_ROUNDS = 100;
const MOST_STALLS = 10_000;

/** Constraints, fast transitions and delays in a run: keeps the implied places true at its start, its jumps and between. */
export class Implied implements StepCheck {
  /** The ODEs with the implied places worked out for each state. */
  readonly odes: Odes;
  private readonly past: Past;
  private readonly system: System;
  private integrator!: ImplyingIntegrator;
  private readonly point: Float64Array;
  /** When last looked at: the exact point, the marking as a point, and the signals that the rules read. */
  private readonly exact: Float64Array;
  private readonly shown: Float64Array;
  private readonly seen: Float64Array;
  /** The marking array is the truth, and not the curve. */
  private isPaused = true;
  private isDoubted = true;
  private stalls = { since: 0, count: 0 };

  constructor(
    private readonly state: RunState,
    private readonly switches: Switches,
    private readonly rules: Rules,
    odes: Odes,
  ) {
    for (const transition of rules.fast) {
      const { name } = groupOf(state.program.flat.transitions, transition);
      if (odes.totalOf[transition] >= 0)
        throw refusal(ownerOf({ type: "transition", name }), "it is fast, so its total flow is not counted");
    }
    this.past = new Past(state, rules.past);
    const system = new System(state, rules, (source) => this.past.of(source));
    this.system = system;
    [this.point, this.exact, this.shown] = [0, 0, 0].map(() => system.anchor.slice());
    this.seen = new Float64Array(rules.reads.length);
    const [point, whole] = [system.anchor.slice(), new Float64Array(odes.size)];
    const derivative: Odes["derivative"] = (t, y, out) => {
      if (!system.fill(t, y, point, whole)) return void out.fill(Number.NaN, 0, odes.size);
      odes.derivative(t, whole, out);
      system.addSlopes(point, out);
    };
    this.odes = { ...odes, derivative };
  }

  integratorFor(sliding: Sliding): IntegratorMaker {
    return (state, odes, options) => {
      this.integrator = new ImplyingIntegrator(state, this.system, odes, options, (time, y) => {
        if (sliding.slides.length > 0) sliding.peek(time, y);
      });
      return this.integrator;
    };
  }

  /** Call before anything reads the marking. `intervene` makes the changes that are due at the start. */
  begin(isResumed: boolean, intervene: () => void): void {
    const { state, system, switches, point } = this;
    const { marking, program, settings } = state;
    this.integrator.forget();
    this.stalls.count = 0;
    system.frontier.known = state.time;
    if (!isResumed) this.past.begin();
    intervene();
    const given = marking.slice();
    this.isPaused = this.isDoubted = true;
    for (let round = 0; ; round++) {
      for (let surface = 0; surface < program.surfaceCount; surface++) switches.classify(surface);
      if (!this.isStale()) break;
      // The last round may have run fast transitions on tests of mere guesses.
      for (const entry of system.fastParts.flat()) marking[program.flowing[entry]] = given[program.flowing[entry]];
      this.solve(round);
      for (const entry of system.entries) {
        const place = program.flowing[entry];
        const stays = isResumed && Math.abs(point[entry] - given[place]) <= settings.rtol * Math.abs(point[entry]);
        marking[place] = stays ? given[place] : point[entry];
      }
      this.look();
    }
    system.anchor.set(point);
  }

  /** Call when the flow is interrupted, before anything changes. */
  pause(): void {
    const { system, point, state } = this;
    system.frontier.known = state.time;
    this.load(point);
    if (system.complete(point)) this.load(point);
    this.look();
    this.isPaused = true;
    this.isDoubted = this.isDue;
  }

  /** Call when the flow goes on. */
  resume(): void {
    this.isPaused = false;
  }

  /** Constants have changed. */
  doubt(): void {
    this.isDoubted = true;
  }

  /** Brings the implied places up to date after a jump. It tells `changed` of them, and then has the tests made again. */
  settle(changed: (place: number) => void, test: () => void): void {
    const { state, system, point, exact, shown } = this;
    const { marking, program } = state;
    for (let round = 0; this.isPaused && this.isStale(); round++) {
      this.solve(round);
      this.integrator.memory.noteJump();
      let noise: Float64Array | undefined;
      let hasChanged = false;
      for (const entry of system.entries) {
        const place = program.flowing[entry];
        // One that has just been put on a threshold stays there, unless it truly moves.
        const slight = ROUND_OFF * Math.abs(shown[entry]) + state.toleranceOf(place);
        const move = Math.abs(point[entry] - exact[entry]);
        if (marking[place] === point[entry]) continue;
        if (move <= slight && Math.abs(marking[place] - shown[entry]) <= slight) {
          if (move > 0) noise ??= system.noiseAt(point);
          if (move <= 16 * (noise?.[entry] ?? 0)) continue;
        }
        marking[place] = point[entry];
        changed(place);
        hasChanged = true;
      }
      this.look();
      system.anchor.set(point);
      if (hasChanged) test();
    }
  }

  check(): StepVerdict {
    const { due } = this.integrator.memory;
    return due < Infinity ? { kind: "event", time: due } : ACCEPT;
  }

  /** A delay has reached a break. */
  get isDue(): boolean {
    return this.integrator.memory.due <= endOfInstant(this.state.time);
  }

  /** Call then, with the flow interrupted. */
  pass(spread: () => void): void {
    const { time } = this.state;
    const isStalled = time <= this.stalls.since * (1 + ROUND_OFF);
    this.stalls = isStalled ? { ...this.stalls, count: this.stalls.count + 1 } : { since: time, count: 0 };
    if (this.stalls.count > MOST_STALLS)
      throw failureOf(
        { owner: this.system.delays[0].owner, cause: "a delay() goes back and forth over a jump without end" },
        time,
      );
    this.doubt();
    this.integrator.memory.pass(time, ({ lag }) => this.exact[lag], spread);
  }

  private solve(round: number): void {
    const { system, point, state } = this;
    this.load(point);
    const { owner } = this.rules.rules.at(-1) ?? this.rules.past.markings[0];
    const endless = { owner, cause: "the tests in the constraints and their solutions change each other without end" };
    const fault = round < MOST_ROUNDS ? system.complete(point, true) : endless;
    if (fault) throw failureOf(fault, state.time);
    this.isDoubted = false;
  }

  private load(point: Float64Array): void {
    const { marking, program, time } = this.state;
    for (let entry = 0; entry < program.flowing.length; entry++) point[entry] = marking[program.flowing[entry]];
    point[program.flowing.length] = time;
  }

  private look(): void {
    const { reads } = this.rules;
    this.exact.set(this.point);
    this.load(this.shown);
    for (let i = 0; i < reads.length; i++) this.seen[i] = this.signal(reads[i]);
  }

  private isStale(): boolean {
    return this.isDoubted || this.rules.reads.some((signal, i) => !Object.is(this.signal(signal), this.seen[i]));
  }

  private signal(signal: number): number {
    const { m, u } = this.state.machine.memory;
    const surface = signal - m.length;
    return surface < 0 ? m[signal] : u[2 * surface] + u[2 * surface + 1];
  }
}
