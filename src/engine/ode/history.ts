import type { DenseOutput } from "./integrator.ts";
import { addScaled } from "./linear/matrix.ts";
import { polynomialPasses } from "./passes.ts";

/** A multistep method's memory in Nordsieck's form: y(now + x·unit) = Σ terms[k]·x^k, and the sizes of past steps. */
export class History {
  order = 1;
  unit = 1;
  terms: Float64Array[];
  /** The same polynomial about the end of the step being tried. */
  predicted: Float64Array[];
  /** How long before the end of that step each past point lies, in units of the step. */
  readonly past: Float64Array;
  /** The latest first. */
  private readonly steps: Float64Array;
  private readonly output: { degree: number; coefficients: Float64Array };
  private readonly outputTerms: Float64Array[];

  constructor(size: number, highestOrder: number) {
    const rows = () => Array.from({ length: highestOrder + 1 }, () => new Float64Array(size));
    this.terms = rows();
    this.predicted = rows();
    this.past = new Float64Array(highestOrder + 3);
    this.steps = new Float64Array(highestOrder + 3);
    const coefficients = new Float64Array((highestOrder + 1) * size);
    this.output = { degree: 1, coefficients };
    this.outputTerms = this.terms.map((_, k) => coefficients.subarray(k * size, (k + 1) * size));
  }

  /** The caller puts the slope in `terms[1]`. */
  startFromSlope(y: Float64Array): void {
    this.order = 1;
    this.unit = 1;
    this.terms[0].set(y);
    this.steps.fill(0);
  }

  /** Takes a step of `h` to `y` by another method as if it were `degree` equal steps of this one. */
  startFromStep({ degree, coefficients }: DenseOutput, h: number, y: Float64Array): void {
    const n = y.length;
    for (let k = 0; k <= degree; k++) for (let i = 0; i < n; i++) this.terms[k][i] = coefficients[k * n + i];
    polynomialPasses(degree).recentre(this.terms, this.terms, 1, 1);
    this.terms[0].set(y);
    this.order = degree;
    this.unit = h;
    this.steps.fill(h / degree);
  }

  predict(h: number): void {
    const { terms, predicted, order, past, steps } = this;
    polynomialPasses(order).recentre(terms, predicted, h / this.unit, 1);
    past[1] = 1;
    for (let i = 2; i < past.length; i++) past[i] = past[i - 1] + steps[i - 2] / h;
  }

  /** Accepts the predicted step of `h`, adding `correction` times the polynomial `corrector`. */
  advance(h: number, corrector: Float64Array, correction: Float64Array): void {
    const { predicted, steps } = this;
    this.predicted = this.terms;
    this.terms = predicted;
    this.add(corrector, correction);
    this.unit = h;
    for (let i = steps.length - 1; i > 0; i--) steps[i] = steps[i - 1];
    steps[0] = h;
  }

  /** Adds `coefficient` times the monic `term`, of one degree more. */
  raise(term: Float64Array, coefficient: Float64Array): void {
    this.terms[++this.order].fill(0);
    this.add(term, coefficient);
  }

  /** Cancels the highest power with a multiple of the monic `term`. */
  lower(term: Float64Array): void {
    const highest = this.terms[this.order--];
    for (let k = 1; k <= this.order; k++) addScaled(this.terms[k], -term[k], highest);
  }

  /** Valid between `advance` and the next change. */
  dense(): DenseOutput {
    const { outputTerms, order } = this;
    polynomialPasses(order).recentre(this.terms, outputTerms, 1, -1);
    outputTerms[0].set(this.predicted[0]);
    this.output.degree = order;
    return this.output;
  }

  private add(polynomial: Float64Array, vector: Float64Array): void {
    polynomialPasses(this.order).add(this.terms, polynomial, vector);
  }
}
