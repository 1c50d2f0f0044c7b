import type { XmlElement } from "../xml.ts";
import { type Alternatives, rowsAsSets, single } from "./alternatives.ts";
import { attribute, type SnoopyDocument, type Table, tableOf, textOf } from "./document.ts";
import { fromSnoopy } from "./spelling.ts";
import { type SnoopyKind, TRANSITION_CLASSES } from "./vocabulary.ts";

/** In old files, a rate of this form gives a plain transition another kind. */
const OLD_TIMINGS = new Map<string, [SnoopyKind, (args: string) => string]>([
  ["ImmediateFiring", ["immediate", (weight) => weight || "1"]],
  ["TimedFiring", ["deterministic", (delay) => delay]],
  ["FixedTimedFiring_Single", ["scheduled", (time) => `${time}, 0, ${time}`]],
  ["FixedTimedFiring_Periodic", ["scheduled", (schedule) => schedule]],
]);

export function readRates(
  document: SnoopyDocument,
  element: XmlElement,
  drawn: SnoopyKind,
): { kind: SnoopyKind; alternatives: Alternatives } {
  if (!document.timing) return { kind: drawn, alternatives: single("1") };
  const { list, initial } = TRANSITION_CLASSES[drawn];
  const table = tableOf(element, list);
  const width = drawn === "scheduled" ? 3 : 1;
  let found = document.coloured ? columnsAsSets(table, width) : rowsAsSets(table, width);
  if (table.rows.length === 0 && attribute(element, "Equation"))
    found = single(oldEquation(textOf(element, "Equation")));
  const formulas = (found.formulas.length > 0 ? found.formulas : [""]).map((formula, set) =>
    (formula || (set === 0 ? initial : "")).replace(/\bBio(?=(MassAction|LevelInterpretation)\s*\()/g, ""),
  );
  const calls = formulas.map((formula) => /^(\w+)\s*\((.*)\)$/s.exec(formula));
  const kind = (drawn === "stochastic" && OLD_TIMINGS.get(calls[0]?.[1] ?? "")?.[0]) || drawn;
  const modern = formulas.map((formula, set) => {
    const [meant, rewrite] = OLD_TIMINGS.get(calls[set]?.[1] ?? "") ?? [];
    return rewrite && meant === kind ? rewrite(calls[set]?.[2].trim() ?? "") : formula;
  });
  return { kind, alternatives: { ...found, formulas: modern } };
}

/** In a coloured net each row is a predicate, and then `width` cells per set. */
function columnsAsSets({ labels, rows }: Table, width: number): Alternatives {
  const count = Math.floor((Math.max(labels.length, rows[0]?.length ?? 0) - 1) / width);
  const columns = Array.from({ length: count }, (_, set) => {
    const cellsOf = (row: readonly string[]) => row.slice(1 + set * width, 1 + (set + 1) * width);
    const label = labels[1 + set * width] ?? "";
    const name = label.replace(/:[^:]*$/, "").trim();
    if (!rows.some((row) => cellsOf(row).some(Boolean))) return { name, formula: "" };
    const cases = rows.flatMap((row) => {
      const cells = Array.from({ length: width }, (_, k) => cellsOf(row)[k] || row[1 + k] || "");
      return cells.some(Boolean) ? [{ predicate: fromSnoopy(row[0] || "true"), value: cells.join(", ") }] : [];
    });
    if (cases.length === 1 && cases[0].predicate === "true") return { name, formula: cases[0].value };
    return { name, formula: cases.map(({ predicate, value }) => `[${predicate}] ${value}`).join(" ++ ") };
  });
  const used = columns.filter(({ name, formula }, set) => set === 0 || name || formula);
  return { sets: used.map(({ name }) => name), formulas: used.map(({ formula }) => formula), active: 0 };
}

/** `shown#kind;a;b;c`. */
function oldEquation(text: string): string {
  const [shown, stored] = text.split("#");
  const [kind, a = "", , c = ""] = stored?.split(";").map((part) => part.trim()) ?? [];
  if (kind === "1") return `MichaelisMenten(${a}, ${c})`;
  return kind === "2" ? `MassAction(${a})` : a || shown.trim();
}
