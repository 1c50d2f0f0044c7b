import type { DenseOutput, Integrator } from "./integrator.ts";

interface Shortcut extends Integrator {
  isInexact(): boolean;
}

/** Takes a shortcut until a step by it ends inexactly. The sure way takes that step again, and the rest of the run. */
export class Fallback implements Integrator {
  readonly y: Float64Array;
  private current: Integrator;

  constructor(
    private readonly shortcut: Shortcut,
    private readonly sure: Integrator,
  ) {
    this.current = shortcut;
    this.y = sure.y.slice();
  }

  get method(): Integrator["method"] {
    return this.current.method;
  }

  get start(): number {
    return this.current.start;
  }

  get time(): number {
    return this.current.time;
  }

  begin(t: number, y: Float64Array): void {
    this.current = this.shortcut;
    this.current.begin(t, y);
    this.y.set(y);
  }

  restart(t: number, y: Float64Array): void {
    this.current.restart(t, y);
    this.y.set(y);
  }

  step(limit: number): void {
    const { shortcut, sure } = this;
    this.current.step(limit);
    if (this.current === shortcut && shortcut.isInexact()) {
      this.current = sure;
      sure.begin(shortcut.start, this.y);
      sure.step(limit);
    }
    this.y.set(this.current.y);
  }

  dense(): DenseOutput {
    return this.current.dense();
  }
}
