import type { SimulationSpec } from "../../engine/experiment/spec.ts";
import type { Question } from "../../engine/game/question.ts";
import { initialSpecOf, SPEC_SLOTS, type SpecInputs, specSchema } from "../experiments/inputs.ts";
import type { Kind, Named } from "../kind.ts";

/** The token game, and its question if it is an exercise. */
export interface GameCell extends Named<"game">, SpecInputs {
  readonly question?: Question;
}

export const game: Kind<GameCell, never, { readonly spec: SimulationSpec }> = {
  label: "Token game",
  hint: "Steps through a run, and may ask a question",
  blank: { model: "" },
  schema: (parts) => ({ ...specSchema(parts), question: parts.maybe(parts.question) }),
  gives: {},
  slots: SPEC_SLOTS,
  rename: (cell, renamer) => (cell.question ? { ...cell, question: renamer.question(cell.question) } : cell),
  evaluate: (cell, inputs) => ({ spec: initialSpecOf(cell, inputs, "The token game") }),
};
