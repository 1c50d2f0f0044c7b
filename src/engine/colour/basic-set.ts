import { underscored } from "../expr/spelling.ts";
import { InputError } from "../problem.ts";
import { type Ranges, seek, uniteAll } from "./ranges.ts";

/** `mixed` is a union of sets of different kinds. */
export type BasicKind = "int" | "bool" | "dot" | "enum" | "string" | "index" | "mixed";

/** Integer colours lie within ±MAX_COLOUR. Each band above holds the names, or the colours of one index. */
export const MAX_COLOUR = 2 ** 40;
const BAND = 4 * MAX_COLOUR;
const MAX_BANDS = 2000;

/** Gives every colour of a net one number, so that guards compute with numbers alone. */
export class Palette {
  private readonly texts: string[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly indexes: string[] = [];

  numberOf(text: string): number {
    let value = this.numbers.get(text);
    if (value === undefined) {
      value = BAND + this.texts.push(text) - 1;
      this.numbers.set(text, value);
    }
    return value;
  }

  /** The number of `name[0]`. */
  indexBase(name: string): number {
    if (!this.indexes.includes(name)) this.indexes.push(name);
    if (this.indexes.length > MAX_BANDS) throw new InputError(`a net can have at most ${MAX_BANDS} index sets`);
    return BAND * (2 + this.indexes.indexOf(name));
  }

  textOf(value: number, kind: BasicKind | "real"): string {
    if (kind === "bool") return String(value === 1);
    const band = Math.round(value / BAND);
    if (band === 1) return this.texts[value - BAND];
    return band > 1 ? `${this.indexes[band - 2]}${value - band * BAND}` : String(value);
  }
}

interface Layout {
  /** In the set's order. */
  readonly runs: Ranges;
  /** How many colours come before each run, and then the size. */
  readonly starts: readonly number[];
  /** The runs in ascending order, and the start of each. */
  readonly sorted: Ranges;
  readonly sortedStarts: readonly number[];
  readonly ranges: Ranges;
}

function layOut(runs: Ranges): Layout {
  const order = Array.from({ length: runs.length / 2 }, (_, run) => run);
  const starts = [0];
  for (const run of order) starts.push(starts[run] + runs[2 * run + 1] - runs[2 * run] + 1);
  order.sort((a, b) => runs[2 * a] - runs[2 * b]);
  const pairs = order.map((run) => [runs[2 * run], runs[2 * run + 1]]);
  return { runs, starts, sorted: pairs.flat(), sortedStarts: order.map((run) => starts[run]), ranges: uniteAll(pairs) };
}

/** An ordered set of colours that are not tuples. It is kept as runs, so its size costs nothing. */
export class BasicSet {
  private known?: Layout;

  constructor(
    readonly kind: BasicKind,
    readonly palette: Palette,
    /** Disjoint ranges in the set's order; asked for once, when first needed. */
    private readonly findRuns: () => Ranges,
    /** For an index set, the name before the bracket. */
    readonly index?: string,
  ) {}

  private get layout(): Layout {
    this.known ??= layOut(this.findRuns());
    return this.known;
  }

  get runs(): Ranges {
    return this.layout.runs;
  }

  get ranges(): Ranges {
    return this.layout.ranges;
  }

  get size(): number {
    const { starts } = this.layout;
    return starts[starts.length - 1];
  }

  /** −1 for a value outside the set. */
  positionOf(value: number): number {
    const { sorted, sortedStarts } = this.layout;
    const i = seek(sorted, value);
    return i < sorted.length && sorted[i] <= value && Number.isInteger(value)
      ? sortedStarts[i >> 1] + value - sorted[i]
      : -1;
  }

  valueAt(position: number): number {
    const { runs, starts } = this.layout;
    let run = 0;
    for (let last = starts.length - 2; run < last; ) {
      const middle = (run + last + 1) >> 1;
      if (starts[middle] <= position) run = middle;
      else last = middle - 1;
    }
    return runs[2 * run] + position - starts[run];
  }

  /** The successor or predecessor, with wrap-around. */
  step(value: number, by: number): number {
    const position = this.positionOf(value);
    return position < 0 ? Number.NaN : this.valueAt((position + by + this.size) % this.size);
  }

  /** The colour as part of a node's name. */
  labelAt(position: number): string {
    if (this.kind === "dot") return "";
    const text = this.palette.textOf(this.valueAt(position), this.kind);
    return underscored(text.replace(/-(?=\d)/g, "m"));
  }
}
