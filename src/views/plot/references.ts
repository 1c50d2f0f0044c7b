import { LINE_STYLES, type Reference, type ViewSpec } from "../../engine/spec/view.ts";
import type { Curve } from "./curve.ts";
import type { Source } from "./source.ts";
import type { Theme } from "./theme.ts";

/** As many as the line styles tell apart, strong and faint. */
export const MOST_REFERENCES = 6;
const MOST_NAMED = 3;
const DASHES = LINE_STYLES.slice(1);

/** Those of all the sources. Where they disagree, each value is given. */
export function conditionsOf(sources: readonly Source[]): Map<string, string> {
  const found = new Map<string, Set<string>>();
  for (const { name, value } of sources.flatMap(({ conditions = [] }) => conditions))
    found.set(name, (found.get(name) ?? new Set<string>()).add(value));
  return new Map([...found].map(([name, values]) => [name, [...values].join(" / ")]));
}

/** What sets each reference apart, such as `k = 6`, and what the present curves have instead. */
export function differencesOf(references: readonly Reference[], sources: readonly Source[]) {
  const present = conditionsOf(sources);
  const kept = references.map(({ conditions }) => new Map(conditions.map(({ name, value }) => [name, value])));
  const all = present.size > 0 ? [...kept, present] : kept;
  const names = [...new Set(all.flatMap((each) => [...each.keys()]))];
  const differing = names.filter((name) => all.some((each) => each.get(name) !== all[0].get(name)));
  const textOf = (own: Map<string, string>) => {
    const terms = differing.filter((name) => own.has(name)).map((name) => `${name} = ${own.get(name)}`);
    const more = terms.length > MOST_NAMED ? ` and ${terms.length - MOST_NAMED} more` : "";
    return terms.slice(0, MOST_NAMED).join(", ") + more;
  };
  const texts = kept.map(textOf);
  const now = textOf(present);
  const labels = references.map(({ name }, index) => {
    const text = texts[index];
    // An edit of the net's structure shows in no value.
    return !text ? name : texts.filter((each) => each === text).length > 1 ? `${name}: ${text}` : text;
  });
  return { labels, now };
}

const parsed = new WeakMap<object, Pick<Curve, "x" | "y">>();

function numbersOf(curve: Reference["curves"][number]) {
  const read = (text: string, length?: number) => Float64Array.from(text.split(" ", length), Number);
  const y = parsed.get(curve)?.y ?? read(curve.y, curve.x.split(" ").length);
  const numbers = parsed.get(curve) ?? { x: read(curve.x, y.length), y };
  parsed.set(curve, numbers);
  return numbers;
}

/** The frozen curves of these columns, against the view's X axis. */
export function keptCurves(
  { references = [], xColumn }: ViewSpec,
  sources: readonly Source[],
  columns: readonly string[],
) {
  const { labels, now } = references.length > 0 ? differencesOf(references, sources) : { labels: [], now: "" };
  const kept = references.flatMap((reference, index) =>
    reference.curves
      .filter(({ name }) => reference.xColumn === xColumn && columns.includes(name))
      .map((curve) => ({
        ...numbersOf(curve),
        name: [curve.name, curve.source, labels[index]].filter(Boolean).join(" · "),
        column: curve.name,
        steps: curve.steps,
        index,
        entry: { name: reference.name, label: labels[index] },
      })),
  );
  return { kept, notes: kept.length > 0 && now ? [`The present curves have ${now}.`] : [] };
}

/** A reference has a line style of its own. Colour still tells the columns apart, if there are several. */
export function referenceCurve(
  { name, x, y, steps, index, entry }: ReturnType<typeof keptCurves>["kept"][number],
  colour: string,
  isAlone: boolean,
  theme: Theme,
): Curve {
  const group = { ...entry, colour: isAlone ? colour : theme.muted };
  const look = { line: DASHES[index % DASHES.length], faint: !isAlone && index >= DASHES.length, width: 1.4 };
  return { name, x, y, steps, colour, group, ...look };
}
