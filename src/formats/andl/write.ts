import { lossOf } from "../../engine/convert/losses.ts";
import { isName } from "../../engine/expr/spelling.ts";
import { toEquation } from "../../engine/net/equation.ts";
import type {
  Arc,
  ArcKind,
  BySet,
  Constant,
  Description,
  Net,
  Observer,
  Place,
  Transition,
} from "../../engine/net/net.ts";
import { arcsByTransition, MAIN_SET } from "../../engine/net/net.ts";
import { isUpdate } from "../../engine/net/rules.ts";
import { InputError, type Problem, warning } from "../../engine/problem.ts";
import type { Written } from "../model-file.ts";
import { descriptionText } from "./options.ts";
import { Scanner } from "./scanner.ts";
import { EVENT_FLAGS, SECTIONS } from "./syntax.ts";

const LINE_WIDTH = 110;

const quoted = (name: string) => (isName(name) ? name : JSON.stringify(name));

/** An element's name with its display name and unit. */
type Head = (element: { name: string; description?: Description }) => string;

/**
 * Writes ANDL, or CANDL if the net is coloured, with our extensions only where the net needs them. Never throws.
 * A file for other tools `hidesLabels` in comments that only we read.
 */
export function writeAndl(net: Net, { hidesLabels = false } = {}): Written {
  const head: Head = ({ name, description }) => quoted(name) + descriptionText(description, hidesLabels);
  const section = (name: string, lines: string[]) => (lines.length > 0 ? [[`${name}:`, ...lines].join("\n")] : []);
  const { sets = [], variables = [], functions = [] } = net.colours ?? {};
  const arcs = arcsByTransition(net);
  const sections = [
    section("constants", [
      ...setNames("valuesets", net.valueSets),
      ...labelled(net.constants, groupLabel, (constant) => constantLine(constant, head(constant), net)),
    ]),
    section(
      "functions",
      declared(net.functions, (f) => `${quoted(f.name)}(${f.parameters.map(quoted).join(", ")}) = ${f.body};`),
    ),
    section(
      "colorsets",
      declared(sets, ({ type, name, definition }) => `${type ? `${type} ` : ""}${quoted(name)} = ${definition};`),
    ),
    section(
      "variables",
      declared(variables, ({ name, colourSet }) => `${quoted(colourSet)} : ${quoted(name)};`),
    ),
    section(
      "colorfunctions",
      declared(functions, ({ returns, name, parameters, body }) => {
        const list = parameters.map((parameter) => `${quoted(parameter.colourSet)} ${quoted(parameter.name)}`);
        return `${quoted(returns)} ${quoted(name)}(${list.join(", ")}) { ${body} };`;
      }),
    ),
    ["places:", ...labelled(net.places, kindLabel, (place) => placeLine(place, head(place), net))].join("\n"),
    section(
      "observers",
      declared(net.observers, (each) => observerLine(each, head(each))),
    ),
    section(
      "constraints",
      declared(net.constraints ?? [], (each) => {
        const name = isSection(each.name) ? JSON.stringify(each.name) + head(each).slice(each.name.length) : head(each);
        return `${name} : ${toEquation(each.formula)};`;
      }),
    ),
    [
      "transitions:",
      ...setNames("ratesets", net.rateSets),
      ...labelled(net.transitions, kindLabel, (each) =>
        transitionLines(each, head(each), arcs.get(each.name) ?? [], net),
      ),
    ].join("\n"),
    section("columns", net.defaultColumns ? [`  ${net.defaultColumns.map(quoted).join(", ")};`] : []),
  ];
  const name = /^$|^[\p{L}\p{N}_]([^\]\n\r]*[^\]\s])?$/u.test(net.name) ? net.name : JSON.stringify(net.name);
  const heading = [...commentLines(net.comment, ""), `${classOf(net)} [${name}]`, "{"];
  const uncaptioned = [{ ...net, name: "the net" }, ...net.functions].filter(
    ({ description }) => hidesLabels && (description?.label || description?.unit),
  );
  const losses = [...lossesOf(net), ...lossOf("The display names and units of these are not kept", uncaptioned)];
  return { text: `${heading.join("\n")}\n${sections.flat().join("\n\n")}\n}\n`, losses };
}

function classOf(net: Net): string {
  const kinds = new Set([...net.places, ...net.transitions].map(({ kind }) => kind));
  let name = kinds.has("immediate") ? "gspn" : "spn";
  if (kinds.has("deterministic") || kinds.has("scheduled") || kinds.has("event")) name = "xspn";
  if (kinds.has("continuous")) name = kinds.size === 1 ? "cpn" : "hpn";
  return net.colours ? `col${name}` : name;
}

function commentLines(comment: string | undefined, indent: string): string[] {
  return comment?.trim() ? comment.split(/\r\n?|\n/).map((line) => `${indent}// ${line}`.trimEnd()) : [];
}

function declared<T extends { comment?: string }>(items: readonly T[], line: (item: T) => string): string[] {
  return items.flatMap((item) => [...commentLines(item.comment, "  "), `  ${line(item)}`]);
}

/** Keeps the order of the items, with a label wherever it changes. */
function labelled<T extends { comment?: string }>(
  items: readonly T[],
  label: (item: T) => string,
  line: (item: T) => string,
): string[] {
  return items.flatMap((item, i) => [
    ...(i > 0 && label(items[i - 1]) === label(item) ? [] : [`${label(item)}:`]),
    ...declared([item], line),
  ]);
}

const kindLabel = ({ kind }: Place | Transition) => kind;
const isSection = (name: string) => SECTIONS.some((section) => section === name);
const groupLabel = ({ group }: Constant) =>
  isSection(group) && group !== "constraints" ? JSON.stringify(group) : quoted(group);

function setNames(keyword: string, names: readonly string[]): string[] {
  return names.length > 1 || (names[0] ?? MAIN_SET) !== MAIN_SET
    ? [`  ${keyword}[${names.map(quoted).join(":")}]`]
    : [];
}

/** One entry per set if any set has its own, and else only the first. */
function entriesOf(formulas: BySet, sets: readonly string[]): string[] {
  const entries = sets.map((_, set) => formulas[set]?.trim() ?? "");
  return entries.slice(1).some(Boolean) ? entries : [formulas[0] ?? ""];
}

function constantLine({ type, values }: Constant, head: string, net: Net): string {
  const entries = entriesOf(values, net.valueSets);
  return `${type} ${head} = ${entries.length > 1 ? `[${entries.join(":")}]` : entries[0]};`;
}

function placeLine(place: Place, head: string, net: Net): string {
  const flags = [place.fixed && "fix", place.signed && "signed", place.solved && "solved"].filter(Boolean).join(", ");
  const colourSet = net.colours ? `${quoted(place.colourSet ?? "Dot")} ` : "";
  return `${colourSet}${head}${flags && ` {${flags}}`} = ${place.marking};`;
}

function observerLine({ alias, formula }: Observer, head: string): string {
  return `${head}${alias === undefined ? "" : ` {alias ${JSON.stringify(alias)}}`} = ${formula};`;
}

const SIGNS: Readonly<Record<ArcKind, string>> = {
  read: " >= ",
  inhibitor: " < ",
  equal: " = ",
  modifier: " ",
  input: " - ",
  output: " + ",
  reset: " = ",
  assign: " := ",
};

function arcText({ kind, place, weight }: Arc, net: Net): string {
  if (net.colours) return `[${quoted(place)}${SIGNS[kind]}{${weight}}]`;
  if (kind === "modifier") return `[${quoted(place)}]`;
  return `[${quoted(place)}${SIGNS[kind]}${kind === "reset" ? "0" : weight}]`;
}

function transitionLines(transition: Transition, named: string, arcs: readonly Arc[], net: Net): string {
  const { kind, reversible, fast, guard, condition, event } = transition;
  const flags = EVENT_FLAGS.filter((flag) => event?.[flag]).join(", ");
  const options = [
    reversible && "{rev}",
    fast && "{fast}",
    net.colours && guard?.trim() && `{[${guard}]}`,
    condition?.trim() && `{${kind === "event" ? "when" : "if"} ${condition}}`,
    event?.priority?.trim() && `{priority ${event.priority}}`,
    flags && `{${flags}}`,
  ];
  const head = [named, ...options.filter(Boolean)].join(" ");
  const updates = (arc: Arc) => isUpdate(arc.kind);
  const list = (part: readonly Arc[]) =>
    part
      .map((arc) =>
        [
          ...commentLines(arc.comment, "      ").map((line) => `\n${line}`),
          arc.comment?.trim() ? "\n      " : "",
          arcText(arc, net),
        ].join(""),
      )
      .join(" & ");
  const lists = [list(arcs.filter((arc) => !updates(arc))), list(arcs.filter(updates))];
  const rates = entriesOf(transition.rates, net.rateSets);
  const parts = [...lists, ...(kind === "event" && !rates.some(Boolean) ? [] : rates)].map((part) =>
    part ? `: ${part}` : ":",
  );
  const line = `${[head, ...parts].join(" ")};`;
  return line.length <= LINE_WIDTH && !line.includes("\n") ? line : `${[head, ...parts].join("\n    ")};`;
}

function formulasOf(net: Net): [owner: string, formula: string | undefined][] {
  const all = (name: string, ...formulas: (string | undefined)[]) =>
    formulas.map((formula): [string, string | undefined] => [name, formula]);
  return [
    ...net.constants.flatMap(({ name, values }) => all(name, ...values)),
    ...[...net.functions, ...(net.colours?.functions ?? [])].flatMap(({ name, body }) => all(name, body)),
    ...(net.colours?.sets ?? []).flatMap(({ name, definition }) => all(name, definition)),
    ...net.places.flatMap(({ name, marking }) => all(name, marking)),
    ...[...net.observers, ...(net.constraints ?? [])].flatMap(({ name, formula }) => all(name, formula)),
    ...net.transitions.flatMap(({ name, rates, guard, condition, event }) =>
      all(name, ...rates, guard, condition, event?.priority),
    ),
    ...net.arcs.flatMap(({ transition, weight }) => all(transition, weight)),
  ];
}

/** Whether a formula, set between delimiters, is read back in one piece. */
function staysWhole(formula: string): boolean {
  if (/^[\w .*+-]*$/.test(formula)) return true;
  const scanner = new Scanner(`${formula};`);
  try {
    scanner.formula(";");
    return scanner.accept(";") && scanner.ended;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function lossesOf(net: Net): Problem[] {
  const broken = formulasOf(net).filter(([, formula]) => !staysWhole(formula ?? ""));
  const drawn = [...net.places, ...net.transitions].some(({ graphics }) => graphics?.length);
  return [
    drawn && "The layout is not kept.",
    net.subnets?.length && "The hierarchy is not kept: all nodes come to lie on one page.",
    net.notes?.length && "The notes on the drawing are not kept.",
    ...broken.map(
      ([name, formula]) => `The formula "${formula}" of ${name} is malformed, so the file will not read back.`,
    ),
  ].flatMap((message) => (message ? [warning(message)] : []));
}
