import { createNet, type Net } from "../../engine/net/net.ts";
import type { Problem } from "../../engine/problem.ts";
import { isWanted, type Kind, type Named } from "../kind.ts";
import { startingValues } from "../sliders.ts";

export type LogEntry = Pick<Problem, "severity" | "message">;

export interface ModelCell extends Named<"model"> {
  readonly net: Net;
  /** What imports and conversions could not carry over. */
  readonly log?: readonly LogEntry[];
  /** ANDL or CANDL that was typed, and has not become the net because it cannot be read yet. */
  readonly draft?: string;
}

export const model: Kind<ModelCell, "net" | "numbers"> = {
  label: "Model",
  hint: "A net to draw or type",
  blank: { net: createNet() },
  schema: ({ net, maybeList, objectOf, oneOf, text, maybeText }) => ({
    net,
    log: maybeList(objectOf<LogEntry>({ severity: oneOf(["error", "warning"]), message: text })),
    draft: maybeText,
  }),
  gives: { net: "", numbers: "" },
  slots: [],
  rename: (cell) => cell,
  evaluate: ({ net }, inputs) => ({ net, numbers: isWanted("numbers", inputs) ? startingValues(net, {}) : new Map() }),
};
