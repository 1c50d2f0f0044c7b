import type { Kind, Named } from "../kind.ts";
import type { Output, Port } from "../output.ts";
import { analysis } from "./analysis.ts";
import { data } from "./data.ts";
import { figure } from "./figure.ts";
import { fit } from "./fit.ts";
import { formula } from "./formula.ts";
import { game } from "./game.ts";
import { model } from "./model.ts";
import { sensitivity } from "./sensitivity.ts";
import { simulation } from "./simulation.ts";
import { solver } from "./solver.ts";
import { steady } from "./steady.ts";
import { sweep } from "./sweep.ts";
import { text } from "./text.ts";
import { values } from "./values.ts";
import { view } from "./view.ts";

/** In the order of the Add menu. */
export const CELL_KINDS = {
  text,
  model,
  values,
  solver,
  simulation,
  view,
  sweep,
  data,
  formula,
  steady,
  sensitivity,
  fit,
  figure,
  game,
  analysis,
};

export type CellKind = keyof typeof CELL_KINDS;
export type CellOf<Name extends CellKind> = Parameters<(typeof CELL_KINDS)[Name]["rename"]>[0];
export type Cell = CellOf<CellKind>;
export type OutputOf<C extends Cell> = Output &
  ((typeof CELL_KINDS)[C["kind"]] extends Kind<infer _Cell extends Named, infer _Gives extends Port, infer Shown>
    ? Partial<Shown>
    : unknown);

/** For code that treats all kinds alike. */
export const kindOf = ({ kind }: Pick<Cell, "kind">) =>
  CELL_KINDS[kind] as unknown as Kind<Cell> & { readonly gives: Partial<Record<Port, string>> };
