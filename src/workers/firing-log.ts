import { InputError } from "../engine/problem.ts";
import type { Firing } from "../engine/spec/trace.ts";

/** Firings as rows of run, time and index into `names`: millions of objects would be slow to send. */
export interface PackedFirings {
  readonly names: readonly string[];
  readonly rows: Float64Array;
}

const WIDTH = 3;
const MAX_FIRINGS = 50_000_000;

export class FiringLog {
  private readonly indices = new Map<string, number>();
  private rows = new Float64Array(1024 * WIDTH);
  private length = 0;

  add({ time, transition }: Firing, run: number): void {
    if (this.length === this.rows.length) this.grow();
    if (!this.indices.has(transition)) this.indices.set(transition, this.indices.size);
    this.rows[this.length++] = run;
    this.rows[this.length++] = time;
    this.rows[this.length++] = this.indices.get(transition) as number;
  }

  pack(): PackedFirings {
    return { names: [...this.indices.keys()], rows: this.rows.slice(0, this.length) };
  }

  private grow(): void {
    if (this.length >= MAX_FIRINGS * WIDTH) {
      throw new InputError(`A run has more than ${MAX_FIRINGS} firings, which is too many to log`);
    }
    const rows = new Float64Array(Math.min(2 * this.length, MAX_FIRINGS * WIDTH));
    rows.set(this.rows);
    this.rows = rows;
  }
}

/** Replays the firings in the order of their runs, which a kernel that advances several at once does not keep. */
export function replay({ names, rows }: PackedFirings, listener: (firing: Firing, run: number) => void): void {
  const starts = Uint32Array.from({ length: rows.length / WIDTH }, (_, row) => row * WIDTH);
  if (starts.some((at) => at > 0 && rows[at] < rows[at - WIDTH])) starts.sort((a, b) => rows[a] - rows[b] || a - b);
  for (const at of starts) listener({ time: rows[at + 1], transition: names[rows[at + 2]] }, rows[at]);
}
