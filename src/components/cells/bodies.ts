import { literal, type StaticValue } from "lit/static-html.js";
import {
  Activity,
  ChartBarDecreasing,
  ChartScatter,
  ChartSpline,
  CirclePlay,
  Grid3x3,
  type IconNode,
  LayoutPanelLeft,
  Microscope,
  Scale,
  Settings2,
  Sigma,
  SlidersHorizontal,
  Table2,
  Type,
  Workflow,
} from "lucide";
import type { CellKind } from "../../cells/kinds/index.ts";

interface Body {
  readonly icon: IconNode;
  /** A `CellBody` element. */
  readonly tag: StaticValue;
  /** Another, for the cell's header. */
  readonly tools?: StaticValue;
  /** Its header shows the status even while all is well. */
  readonly showsStatus?: boolean;
  /** Its menu offers to wait for a click. */
  readonly mayWait?: boolean;
  /** Defines both. */
  readonly load: () => Promise<unknown>;
}

const RUNS = { tools: literal`pb-run-tools`, showsStatus: true };

export const BODIES: { readonly [Kind in CellKind]: Body } = {
  text: { icon: Type, tag: literal`pb-text-cell`, load: () => import("./text.ts") },
  model: {
    icon: Workflow,
    tag: literal`pb-model-cell`,
    tools: literal`pb-model-tools`,
    load: () => import("./model.ts"),
  },
  values: { icon: SlidersHorizontal, tag: literal`pb-values-cell`, load: () => import("../values/values-cell.ts") },
  solver: { icon: Settings2, tag: literal`pb-solver-cell`, load: () => import("./solver.ts") },
  simulation: {
    icon: Activity,
    tag: literal`pb-simulation-cell`,
    ...RUNS,
    mayWait: true,
    load: () => import("./simulation.ts"),
  },
  view: { icon: ChartSpline, tag: literal`pb-view-cell`, showsStatus: true, load: () => import("./view.ts") },
  sweep: { icon: Grid3x3, tag: literal`pb-sweep-cell`, ...RUNS, mayWait: true, load: () => import("./sweep.ts") },
  data: { icon: Table2, tag: literal`pb-data-cell`, load: () => import("../data/data-cell.ts") },
  formula: {
    icon: Sigma,
    tag: literal`pb-formula-cell`,
    showsStatus: true,
    load: () => import("../formula/formula-cell.ts"),
  },
  steady: {
    icon: Scale,
    tag: literal`pb-steady-cell`,
    ...RUNS,
    mayWait: true,
    load: () => import("../steady/steady-cell.ts"),
  },
  sensitivity: {
    icon: ChartBarDecreasing,
    tag: literal`pb-sensitivity-cell`,
    ...RUNS,
    mayWait: true,
    load: () => import("../sensitivity/sensitivity-cell.ts"),
  },
  fit: {
    icon: ChartScatter,
    tag: literal`pb-fit-cell`,
    ...RUNS,
    mayWait: true,
    load: () => import("../fit/fit-cell.ts"),
  },
  figure: {
    icon: LayoutPanelLeft,
    tag: literal`pb-figure-cell`,
    showsStatus: true,
    load: () => import("../figure/figure-cell.ts"),
  },
  game: { icon: CirclePlay, tag: literal`pb-game-cell`, load: () => import("../game/game-cell.ts") },
  analysis: {
    icon: Microscope,
    tag: literal`pb-analysis-cell`,
    ...RUNS,
    load: () => import("../analysis/analysis-cell.ts"),
  },
};

const loaded = new Set<CellKind>();

export const isBodyLoaded = (kind: CellKind): boolean => loaded.has(kind);

export async function loadBody(kind: CellKind): Promise<void> {
  await BODIES[kind].load();
  loaded.add(kind);
}
