import { ImplicitStepper } from "./implicit.ts";
import type { DenseOutput } from "./integrator.ts";
import { addScaled, weightedNorm } from "./linear/matrix.ts";
import { combination } from "./passes.ts";

// The implicit half of ARK4(3)6L[2]SA (Kennedy and Carpenter, 2003). The last stage is the new state.
const GAMMA = 1 / 4;
const NODES = [0, 1 / 2, 83 / 250, 31 / 50, 17 / 20, 1];
const STAGES = [
  [],
  [1 / 4],
  [8611 / 62500, -1743 / 31250],
  [5012029 / 34652500, -654441 / 2922500, 174375 / 388108],
  [15267082809 / 155376265600, -71443401 / 120774400, 730878875 / 902184768, 2285395 / 8070912],
  [82889 / 524892, 0, 15625 / 83664, 69875 / 102672, -2260 / 8211],
];
const EMBEDDED = [
  4586570599 / 29645900160,
  0,
  178811875 / 945068544,
  814220225 / 1159782912,
  -3700637 / 11593932,
  61727 / 225920,
];
const ERROR = [...STAGES[5], GAMMA].map((weight, s) => weight - EMBEDDED[s]);

/** The least weights that give h·y' at the start from the stages' increments, to third order. */
const OPENING = [0, 4.722545607336451, 6.693529328793497, -6.130050486100241, -1.7322405312266935, 1.689511212097171];
/** Per unit of a stiff offset in `y`: what to add to the two end slopes so that the dense output sheds it early. */
const OPENING_PER_OFFSET = 12;
const CLOSING_PER_OFFSET = 28 / 3;

/** From the fourth on, a stage is first guessed on the parabola through the start and two earlier stages. */
const GUESSES = NODES.map((node, s) =>
  NODES.slice(0, s).map((own, j) => {
    const [a, b] = s === 3 ? [1, 2] : s === 4 ? [2, 3] : [1, 4];
    const other = NODES[a + b - j];
    return j === a || j === b ? (node * (node - other)) / (own * (own - other)) : 0;
  }),
);

const sumKnown = STAGES.map(combination);
const sumGuess = GUESSES.map(combination);
const sumError = combination(ERROR);
const sumOpening = combination(OPENING);

/** Here the bump θ²(1 − θ)² is γ times its slope, so fitting it to the equation needs only the step's own matrix. */
const PROBE = 1 - Math.SQRT1_2;
const BUMP_SLOPE = 2 * PROBE * (1 - PROBE) * (1 - 2 * PROBE);
const BUMP_HEIGHT = 1 / 16;
const NEWTON_TOLERANCE = 0.01;

/**
 * An L-stable, singly diagonally implicit Runge-Kutta method of order 4. On a stiff problem a step's end can be right
 * while its middle is far off, so the dense output is a cubic plus a measured bump, and the bump counts as error.
 */
export class Ark extends ImplicitStepper {
  readonly method = "ark";
  /** f at `y`. */
  private readonly slope = this.vector();
  /** Per stage, h·f and the stage's distance from `y`. */
  private readonly rises = NODES.map(() => this.vector());
  private readonly increments = NODES.map(() => this.vector());
  private readonly opening = this.vector();
  private readonly bump = this.vector();
  private readonly errors = this.vector();
  private readonly probed = this.vector();
  private readonly scratch = this.vector();
  private readonly next = this.vector();
  private readonly output = { degree: 4, coefficients: new Float64Array(5 * this.y.length) };
  /** What suited the step after the last jump: jumps tend to stir up the same fast transient. */
  private sizeAfterJump = Infinity;
  private jumped = false;

  override begin(t: number, y: Float64Array): void {
    super.begin(t, y);
    this.sizeAfterJump = Infinity;
    this.jumped = false;
  }

  override restart(t: number, y: Float64Array): void {
    super.restart(t, y);
    this.jumped = true;
  }

  step(limit: number): void {
    const { newton } = this;
    if (this.fresh) this.open(limit);
    for (let retried = false; ; retried = true) {
      const end = this.endOfStep(this.stepSize, limit);
      const h = end - this.time;
      if (h === 0) {
        this.standStill();
        return;
      }
      if (!this.solveStages(h, end) || !this.fitDenseOutput(h)) {
        if (!newton.renew(NODES.length - 1)) this.reject(h, 0.25, newton.blame);
        continue;
      }
      const error = this.estimateError();
      const factor = 0.8 / Math.sqrt(Math.sqrt(error));
      if (error > 1) {
        // An error that survives a shorter step is a transient, which does not shrink by the order.
        this.rejectFor(this.errors, h, Math.max(0.1, retried ? Math.min(factor, 0.3) : factor));
        continue;
      }
      this.accept(h, end, Math.min(factor, retried ? 1 : 6));
      return;
    }
  }

  dense(): DenseOutput {
    return this.output;
  }

  private open(limit: number): void {
    this.newton.evaluate(this.time, this.y, this.slope);
    this.requireFinite(this.slope);
    if (this.stepSize === 0) this.stepSize = this.firstStepSize(3, limit, this.slope, this.scratch, this.next);
    if (this.jumped) this.stepSize = Math.min(this.stepSize, this.sizeAfterJump);
  }

  private solveStages(h: number, end: number): boolean {
    const { y, time, newton, rises, increments, opening, scratch: known, next } = this;
    const n = y.length;
    this.weigh(y);
    if (!newton.prepare(time, y, GAMMA * h)) return false;
    for (let i = 0; i < n; i++) opening[i] = rises[0][i] = h * this.slope[i];
    if (this.fresh && !newton.divide(opening)) return false;
    for (let s = 1; s < NODES.length; s++) {
      const e = increments[s];
      const rise = rises[s];
      sumKnown[s](rises, known);
      this.guessStage(s);
      if (s === 1) {
        for (let i = 0; i < n; i++) next[i] = y[i] + e[i];
        this.weigh(next);
      }
      if (!newton.solve(s === 5 ? end : time + NODES[s] * h, GAMMA * h, y, known, e, NEWTON_TOLERANCE)) return false;
      // Evaluating f here instead would multiply the iteration's error by the stiffness.
      for (let i = 0; i < n; i++) rise[i] = (e[i] - known[i]) / GAMMA;
    }
    for (let i = 0; i < n; i++) next[i] = y[i] + increments[5][i];
    this.weigh(next);
    return newton.canGoOn(end, y, next);
  }

  private guessStage(s: number): void {
    const { increments, opening } = this;
    const e = increments[s];
    if (s > 2) {
      sumGuess[s](increments, e);
      return;
    }
    const bend = s === 2 ? (NODES[2] / NODES[1]) ** 2 : 0;
    const along = NODES[s] - bend * NODES[1];
    for (let i = 0; i < e.length; i++) e[i] = along * opening[i];
    if (s === 2) addScaled(e, bend, increments[1]);
  }

  private fitDenseOutput(h: number): boolean {
    const { y, newton, opening, bump, scratch, probed } = this;
    const change = this.increments[5];
    const closing = this.rises[5];
    sumError(this.rises, this.errors);
    if (this.fresh && !this.calmSlopes(h)) return false;
    for (let i = 0; i < y.length; i++) {
      const cubic = opening[i] + closing[i] - 2 * change[i];
      const square = change[i] - opening[i] - cubic;
      scratch[i] = y[i] + PROBE * (opening[i] + PROBE * (square + PROBE * cubic));
      bump[i] = opening[i] + PROBE * (2 * square + 3 * PROBE * cubic);
    }
    if (!newton.evaluate(this.time + PROBE * h, scratch, probed)) return false;
    for (let i = 0; i < y.length; i++) bump[i] = (h * probed[i] - bump[i]) / BUMP_SLOPE;
    return newton.divide(bump);
  }

  /**
   * After a jump, stiff components lie a little off their slow course, and f magnifies that. Their slopes are taken
   * from the stages instead. The others' slopes change only beyond the method's order.
   */
  private calmSlopes(h: number): boolean {
    const { newton, opening, scratch: excess, bump: smooth } = this;
    const closing = this.rises[5];
    sumOpening(this.increments, opening);
    for (let i = 0; i < excess.length; i++) excess[i] = this.rises[0][i] - opening[i];
    if (!newton.divide(excess)) return false;
    smooth.set(excess);
    if (!newton.divide(smooth)) return false;
    for (let i = 0; i < excess.length; i++) {
      const offset = ((smooth[i] - excess[i]) * newton.gamma) / h;
      opening[i] += excess[i] + OPENING_PER_OFFSET * offset;
      closing[i] += CLOSING_PER_OFFSET * offset;
    }
    return true;
  }

  private estimateError(): number {
    const { errors, bump, next } = this;
    // The term 0 * next makes an overflow count as an error.
    for (let i = 0; i < errors.length; i++)
      errors[i] = Math.abs(errors[i]) + BUMP_HEIGHT * Math.abs(bump[i]) + 0 * next[i];
    return weightedNorm(errors, this.newton.weights);
  }

  private accept(h: number, end: number, factor: number): void {
    const { y, opening, bump, slope } = this;
    const change = this.increments[5];
    const closing = this.rises[5];
    const c = this.output.coefficients;
    const n = y.length;
    for (let i = 0; i < n; i++) {
      const cubic = opening[i] + closing[i] - 2 * change[i];
      c[i] = y[i];
      c[n + i] = opening[i];
      c[2 * n + i] = change[i] - opening[i] - cubic + bump[i];
      c[3 * n + i] = cubic - 2 * bump[i];
      c[4 * n + i] = bump[i];
      y[i] = this.next[i];
      slope[i] = closing[i] / h;
    }
    // The closing slope of a sliver is too rough to open a full step.
    this.fresh = h < 0.1 * this.stepSize;
    // A small gain is not worth new factors.
    this.planNext(h, factor > 0.95 && factor < 1.2 ? 1 : factor);
    if (this.jumped) this.sizeAfterJump = factor < 6 ? this.stepSize : Infinity;
    this.jumped = false;
    this.start = this.time;
    this.time = end;
    this.work.steps++;
  }

  private standStill(): void {
    this.start = this.time;
    this.output.coefficients.fill(0).set(this.y);
  }
}
