import { quantile } from "../expr/distributions.ts";
import { Block, literal, type Reader } from "../expr/emit.ts";
import type { Expr, Ref } from "../expr/expr.ts";
import { BOUND_FUNCTIONS, type Bounds, boundsEmitter } from "../expr/interval.ts";
import { binomial, factorial } from "../expr/maths.ts";
import type { Program } from "./program.ts";
import { isPlace, placeAt, type Rows, type RowTable } from "./rows.ts";

/** What generated code works on, under these names. */
export interface Memory {
  /** The marking, followed by the time. */
  readonly m: Float64Array;
  /** The constants. */
  readonly c: Float64Array;
  /** The switches, as discrete tests see them. */
  readonly s: Float64Array;
  /** The switches, as flows see them: a share, while the marking slides. */
  readonly u: Float64Array;
  /** Per transition: 1 while it runs as a flow. */
  readonly active: Uint8Array;
  /** For the draws of the next firing, delay or priority. */
  readonly variates: Float64Array;
  /** Those of the event that is being set off, or fired. */
  readonly kept: Float64Array;
  /** Where a function leaves its results, if it has several. */
  readonly result: Float64Array;
  /** Gives back a marking that a firing computed, or throws if the place cannot hold it. `from` is what it was added to. */
  readonly checked: (value: number, place: number, transition: number, from?: number) => number;
  /** Throws, as `checked` does. */
  readonly refuse: (value: number, place: number, transition: number) => never;
}

/** V8 does not optimise a function much larger than these. */
const CASE_BITS = 6;
const MOST_LINES = 500;

/** The code for one instance of a family: the only one, or else the one in row `r`. */
export class Site {
  constructor(
    private readonly unit: Unit,
    private readonly rows: Rows,
    readonly block: Block,
  ) {}

  get id(): string {
    return this.cell({ width: 1, cells: this.rows.ids }, 0);
  }

  /** An entry in this instance's row of a table. */
  cell({ width, cells }: RowTable<ArrayLike<number>>, column: number): string {
    if (this.rows.ids.length === 1) return literal(cells[column]);
    return this.block.bind(`${this.unit.table(cells)}[r * ${width} + ${column}]`);
  }

  place({ space, index }: Ref): string {
    return space === "slot" ? this.cell(this.rows.places, index) : String(index);
  }

  /** The place's component of the ODEs, if it flows. */
  component(leaf: Ref): string | undefined {
    const { componentOf } = this.unit.program;
    const first = isPlace(leaf) ? componentOf[placeAt(this.rows, 0, leaf)] : -1;
    if (first < 0) return undefined;
    if (leaf.space === "place" || this.rows.ids.length === 1) return String(first);
    return this.cell(this.unit.componentsOf(this.rows), leaf.index);
  }

  /** Reads the marking array. */
  onMarking(switches: "s" | "u" = "s"): Reader {
    return (leaf) => {
      if (isPlace(leaf)) return `m[${this.place(leaf)}]`;
      if (leaf.space === "time") return `m[${this.unit.program.placeCount}]`;
      if (leaf.space === "param") return this.cell(this.rows.params, leaf.index);
      if (leaf.space === "variate") return `variates[${leaf.index}]`;
      if (leaf.space === "kept") return `kept[${leaf.index}]`;
      return leaf.space === "switch" ? `${switches}[${this.cell(this.rows.switches, leaf.index)}]` : `c[${leaf.index}]`;
    };
  }

  /** Reads the time from `t`, and flowing places from `y`. */
  onState(switches: "s" | "u"): Reader {
    const otherwise = this.onMarking(switches);
    return (leaf) => {
      const component = this.component(leaf);
      return component ? `y[${component}]` : leaf.space === "time" ? "t" : otherwise(leaf);
    };
  }

  value(expr: Expr, read: Reader = this.onMarking()): string {
    return this.block.emitter(read)(expr);
  }

  /** Over the box from `low` to `high`, which are laid out like the marking. */
  bounds(expr: Expr): Bounds {
    const read = this.onMarking();
    return boundsEmitter(this.block, (leaf) => {
      const code = read(leaf);
      return code.startsWith("m[") ? [`low${code.slice(1)}`, `high${code.slice(1)}`] : [code, code];
    })(expr);
  }
}

type Body<Family> = (site: Site, family: Family) => void;

/** Builds one generated function. */
export class Unit {
  private readonly tables = new Map<unknown, string>();
  private readonly components = new Map<Rows, RowTable<Int32Array>>();

  constructor(
    readonly program: Program,
    private readonly memory: Memory,
  ) {}

  table(data: unknown): string {
    const name = this.tables.get(data) ?? `T${this.tables.size}`;
    this.tables.set(data, name);
    return name;
  }

  componentsOf(rows: Rows): RowTable<Int32Array> {
    const { width, cells } = rows.places;
    const table = this.components.get(rows) ?? { width, cells: cells.map((place) => this.program.componentOf[place]) };
    this.components.set(rows, table);
    return table;
  }

  /** A function of an instance's id and `parameters`, which runs the body of its family. It gives 0 by default. */
  dispatch<Made, Family extends { rows: Rows }>(
    families: readonly Family[],
    size: number,
    parameters: string,
    body: Body<Family>,
  ): Made {
    const familyOf = new Int32Array(size);
    const rowOf = new Int32Array(size);
    const parts: string[][] = [[]];
    for (const [f, family] of families.entries()) {
      const { ids } = family.rows;
      for (let row = 0; row < ids.length; row++) {
        familyOf[ids[row]] = f;
        rowOf[ids[row]] = row;
      }
      const block = new Block();
      const isRange = ids.every((id, row) => id === ids[0] + row);
      if (ids.length > 1) block.add(`const r = ${isRange ? `id - ${ids[0]}` : `${this.table(rowOf)}[id]`};`);
      body(new Site(this, family.rows, block), family);
      parts[f >> CASE_BITS] ??= [];
      parts[f >> CASE_BITS].push(`case ${f}: {\n${block.lines.join("\n")}\nbreak; }`);
    }
    const lookUp = familyOf.every((f, id) => f === id) ? "id" : `${this.table(familyOf)}[id]`;
    const which = families.length === 1 ? "0" : lookUp;
    const functions = parts.map(
      (cases) => `function (id, ${parameters}) { switch (${which}) {\n${cases.join("\n")}\n} return 0; }`,
    );
    if (functions.length === 1) return this.build(`return ${functions[0]};`);
    return this.build(
      `const parts = [${functions}];\nreturn (id, ${parameters}) => parts[${which} >> ${CASE_BITS}](id, ${parameters});`,
    );
  }

  /** A function of `parameters` that runs `prologue`, and then the body for every instance of every family. */
  sweep<Made, Family extends { rows: Rows }>(
    families: readonly Family[],
    parameters: string,
    prologue: string,
    body: Body<Family>,
  ): Made {
    const parts = [new Block()];
    parts[0].add(prologue);
    let lines = 0;
    for (const family of families) {
      if (lines > MOST_LINES) {
        parts.push(new Block());
        lines = 0;
      }
      const part = parts[parts.length - 1];
      const count = family.rows.ids.length;
      const block = count === 1 ? part : new Block(part);
      const before = block.lines.length;
      body(new Site(this, family.rows, block), family);
      lines += block.lines.length - before;
      if (count > 1) part.add(`for (let r = 0; r < ${count}; r++) {\n${block.lines.join("\n")}\n}`);
    }
    const functions = parts
      .map((part, i) => `function part${i}(${parameters}) {\n${part.lines.join("\n")}\n}`)
      .join("\n");
    const calls = parts.map((_, i) => `part${i}(${parameters});`).join("\n");
    return this.build(`${functions}\nreturn ${parts.length === 1 ? "part0" : `(${parameters}) => {\n${calls}\n}`};`);
  }

  /** Evaluates code in which the memory, the tables and the maths functions are in scope. */
  build<Made>(source: string): Made {
    const scope = { ...this.memory, ...BOUND_FUNCTIONS, binomial, factorial, quantile };
    const tables = [...this.tables.values()].map((name, i) => `const ${name} = tables[${i}];`).join("\n");
    const make = new Function(
      "scope",
      "tables",
      `"use strict";\nconst { ${Object.keys(scope)} } = scope;\n${tables}\n${source}`,
    );
    return make(scope, [...this.tables.keys()]);
  }
}
