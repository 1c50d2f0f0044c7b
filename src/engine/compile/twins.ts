import { identification, substitution } from "../expr/algebra.ts";
import { type Expr, type Ref, ref, refsOf } from "../expr/expr.ts";
import type { Behaviour } from "./behaviour.ts";
import type { Links } from "./links.ts";
import type { Program } from "./program.ts";
import { cellAt, type Rows } from "./rows.ts";
import { gatedValue } from "./transition-code.ts";

/** Sets of twins that share a formula. The rows hold only the columns that it reads, and their ids number the sets. */
export interface TwinFamily {
  readonly hazard: Expr;
  readonly rows: Rows;
}

/** Transitions whose hazards are one formula of the same places and numbers, as the moves out of a grid's cell are. */
export interface Twins {
  /** From a set to its transitions. */
  readonly sets: Links;
  readonly families: readonly TwinFamily[];
}

const TABLES = { slot: "places", param: "params", switch: "switches" } as const;
type Column = Ref & { readonly space: keyof typeof TABLES };
const isColumn = (leaf: Ref): leaf is Column => leaf.space in TABLES;

/** The chosen instances of behaviours that have one formula, with the cells that it reads. */
class Instances {
  readonly ids: number[] = [];
  private readonly columns: readonly Column[];
  private readonly cells: readonly number[][];

  constructor(private readonly formula: Expr) {
    this.columns = refsOf(formula).filter(isColumn);
    this.cells = this.columns.map(() => []);
  }

  add({ rows }: Behaviour, isChosen: (transition: number) => boolean): void {
    for (let row = 0; row < rows.ids.length; row++) {
      if (!isChosen(rows.ids[row])) continue;
      this.ids.push(rows.ids[row]);
      for (let c = 0; c < this.columns.length; c++)
        this.cells[c].push(cellAt(rows[TABLES[this.columns[c].space]], row, this.columns[c].index));
    }
  }

  /** 0 for twins. */
  readonly compare = (a: number, b: number): number => {
    for (const column of this.cells) if (!Object.is(column[a], column[b])) return column[a] < column[b] ? -1 : 1;
    return 0;
  };

  familyOf(leaders: readonly number[], firstSet: number): TwinFamily {
    const columnsIn = (space: Ref["space"]): Column[] => this.columns.filter((column) => column.space === space);
    const table = <Cells extends Int32Array | Float64Array>(
      space: Column["space"],
      create: new (n: number) => Cells,
    ) => {
      const kept = columnsIn(space).map((column) => this.cells[this.columns.indexOf(column)]);
      const cells = new create(leaders.length * kept.length);
      for (let i = 0; i < cells.length; i++) cells[i] = kept[i % kept.length][leaders[Math.floor(i / kept.length)]];
      return { width: kept.length, cells };
    };
    const renumbered = ({ space, index }: Ref): Ref =>
      ref(
        space,
        columnsIn(space).findIndex((column) => column.index === index),
      );
    return {
      hazard: substitution((leaf) => (isColumn(leaf) ? renumbered(leaf) : undefined))(this.formula),
      rows: {
        ids: Int32Array.from(leaders, (_, i) => firstSet + i),
        places: table("slot", Int32Array),
        params: table("param", Float64Array),
        switches: table("switch", Int32Array),
      },
    };
  }
}

export function twinsAmong({ behaviours }: Program, isChosen: (transition: number) => boolean): Twins {
  const identify = identification();
  const byFormula = new Map<number, Instances>();
  for (const behaviour of behaviours) {
    const formula = gatedValue(behaviour);
    const instances = byFormula.get(identify(formula)) ?? new Instances(formula);
    byFormula.set(identify(formula), instances);
    instances.add(behaviour, isChosen);
  }
  const starts: number[] = [];
  const targets: number[] = [];
  const families: TwinFamily[] = [];
  for (const instances of byFormula.values()) {
    const { ids, compare } = instances;
    const order = ids.map((_, i) => i).sort((a, b) => compare(a, b) || ids[a] - ids[b]);
    const firstSet = starts.length;
    const leaders: number[] = [];
    for (let i = 0; i < order.length; i++) {
      if (i === 0 || compare(order[i - 1], order[i]) !== 0) {
        leaders.push(order[i]);
        starts.push(targets.length);
      }
      targets.push(ids[order[i]]);
    }
    if (leaders.length > 0) families.push(instances.familyOf(leaders, firstSet));
  }
  starts.push(targets.length);
  return { sets: { starts: Int32Array.from(starts), targets: Int32Array.from(targets) }, families };
}
