import type { Action, Diagnostic } from "@codemirror/lint";
import type { Text } from "@codemirror/state";
import { namesOf } from "../../../engine/net/net.ts";
import { Suggestions, suggesting } from "../../../engine/suggest.ts";
import { capitalised } from "../../../engine/wording.ts";
import { remarksOn, undeclaredIn } from "../../../formats/reactions/remarks.ts";
import type { Typed } from "../../../formats/reactions/typing.ts";
import { formatDecimal } from "../../controls/decimal.ts";
import type { Editing } from "../editing.ts";

/** The remarks of each line, by the offset of its end. */
export function remarksIn(doc: Text, typed: Typed, { valuesCells }: Editing): Map<number, string> {
  const own = remarksOn(typed, typed.net);
  const overruled = new Map(
    valuesCells.flatMap(({ name: cell, values: { overrides = [], rates = [] } }) => [
      ...overrides.map(
        ({ name, value }) => [name, `the cell ${cell} sets ${name} to ${formatDecimal(value)}`] as const,
      ),
      ...rates.map(({ transition, rate }) => [transition, `the cell ${cell} sets the rate to ${rate}`] as const),
    ]),
  );
  const remarks = new Map<number, string>();
  for (const [statement, names] of typed.statements) {
    const { to } = doc.lineAt(statement.to);
    const parts = [remarks.get(to), own.get(statement), ...names.map((name) => overruled.get(name))].filter(Boolean);
    if (parts.length > 0) remarks.set(to, parts.join("; "));
  }
  return remarks;
}

/** What is wrong with the text, and with the net where the text shows it. `ask` leads to the field for a name's value. */
export function diagnosticsOf(
  typed: Typed,
  { problems, readonly }: Editing,
  ask: (name: string) => void,
): Diagnostic[] {
  const { faults, statements, net } = typed;
  const suggestions = new Suggestions();
  const undeclared = undeclaredIn(typed, net).map(({ name, from, to }): Diagnostic => {
    // Short names differ by a letter without being slips.
    const near =
      name.length > 2 ? suggestions.nearest(name, () => namesOf([...net.places, ...net.constants])) : undefined;
    const actions: Action[] = [{ name: "Give it a value", apply: () => ask(name) }];
    if (near)
      actions.push({
        name: `Change to ${near}`,
        apply: (view, from, to) => view.dispatch({ changes: { from, to, insert: near } }),
      });
    return {
      from,
      to,
      severity: "warning",
      message: `${name} has no value.${suggesting(near)}`,
      actions: readonly ? [] : actions,
    };
  });
  const spans = new Map(
    [...statements].flatMap(([{ from, to }, names]) => names.map((name) => [name, { from, to }] as const)),
  );
  const ofNet = (faults.length > 0 ? [] : problems).flatMap(({ subject, severity, message }) => {
    const span = subject && spans.get(subject.type === "arc" ? subject.transition : subject.name);
    return span && !message.includes("is not declared") ? { ...span, severity, message: capitalised(message) } : [];
  });
  const own = faults.map(({ from, to, message }): Diagnostic => ({ from, to, severity: "error", message }));
  return [...own, ...undeclared, ...ofNet];
}
