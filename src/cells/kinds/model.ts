import type { TypedReactions, TypedText } from "../../engine/edit/change.ts";
import { createNet, type Net } from "../../engine/net/net.ts";
import type { Problem } from "../../engine/problem.ts";
import { isWanted, type Kind, type Named } from "../kind.ts";
import { startingValues } from "../sliders.ts";

export type LogEntry = Pick<Problem, "severity" | "message">;

export interface ModelCell extends Named<"model">, TypedText {
  readonly net: Net;
  readonly reactions?: TypedReactions;
  /** What imports and conversions could not carry over. */
  readonly log?: readonly LogEntry[];
}

export const model: Kind<ModelCell, "net" | "numbers" | "picture"> = {
  label: "Model",
  hint: "A net to draw or type",
  blank: { net: createNet() },
  schema: ({ net, maybe, maybeList, objectOf, oneOf, text, maybeText }) => ({
    net,
    log: maybeList(objectOf<LogEntry>({ severity: oneOf(["error", "warning"]), message: text })),
    draft: maybeText,
    draftBase: maybe(net),
    source: maybeText,
    reactions: maybe(objectOf<TypedReactions>({ text, base: maybe(net), applied: maybeText })),
  }),
  gives: { net: "", numbers: "", picture: "" },
  slots: [],
  rename: (cell) => cell,
  evaluate: ({ net }, inputs) => ({
    net,
    picture: net,
    numbers: isWanted("numbers", inputs) ? startingValues(net, {}) : new Map(),
  }),
};
