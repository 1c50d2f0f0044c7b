import { equationsOf } from "../../engine/analysis/equations.ts";
import { toEquation } from "../../engine/net/equation.ts";
import {
  type Arc,
  type ArcKind,
  arcsByTransition,
  type BySet,
  type Description,
  type Net,
  type Transition,
} from "../../engine/net/net.ts";
import { eventRemarks, isWeighted } from "../../engine/net/rules.ts";
import type { Values } from "../../engine/net/values.ts";
import { InputError, type Problem, warning } from "../../engine/problem.ts";
import { capitalised, counted } from "../../engine/wording.ts";
import type { Written } from "../model-file.ts";
import { latexDocument, section, table } from "./document.ts";
import { definitionLine, odeLines } from "./equations.ts";
import { code, plain, prose } from "./text.ts";

/** Gives a TikZ picture of the top page, or of a subnet's. */
export type Draw = (net: Net, page?: number) => string;

/** Beyond these a drawing is unreadable and exhausts TeX's memory, and unfolded equations fill a book. */
const MAX_DRAWN_ELEMENTS = 2500;
const MAX_UNFOLDED_ARCS = 2000;
/** A table's row cannot break over pages, so a longer cell is set below the table. */
const LONGEST_CELL = 1500;

type Row = { readonly name: string; readonly comment?: string; readonly description?: Description };
type Column<T> = readonly [heading: string, width: number, cell: (item: T) => string];

export function writeReport(net: Net, values?: Values, draw?: Draw): Written {
  const losses: Problem[] = [];
  const drawable = net.places.length + net.transitions.length + net.arcs.length <= MAX_DRAWN_ELEMENTS;
  if (!drawable)
    losses.push(warning(`The drawing is left out, since the net has over ${MAX_DRAWN_ELEMENTS} elements.`));
  const pictures = draw && drawable && net.places.length + net.transitions.length > 0 ? drawings(net, draw) : [];
  const counts = `${counted(net.places.length, "place")}, ${counted(net.transitions.length, "transition")} and ${counted(net.arcs.length, "arc")}`;
  const body = [
    `${net.colours ? "A coloured" : "A"} Petri net with ${counts}.`,
    prose(net.comment ?? ""),
    ...pictures,
    ...declarations(net),
    ...nodes(net),
    section("Equations", equations(net, values, losses)),
  ];
  const packages = pictures.length > 0 ? ["\\usepackage{tikz}", "\\usetikzlibrary{arrows.meta}"] : [];
  const document = latexDocument(net.name, body, packages);
  return { text: document.text, losses: [...losses, ...document.losses] };
}

function drawings(net: Net, draw: Draw): string[] {
  const centred = (page?: number) => `\\begin{center}\n${draw(net, page)}\n\\end{center}`;
  const subnets = (net.subnets ?? []).map(({ id, name }) =>
    section(`Subnet ${plain(name)}`, [centred(id)], "subsection"),
  );
  return [centred(), ...subnets];
}

function equations(net: Net, values: Values | undefined, losses: Problem[]): string[] {
  if (!net.places.some(({ kind }) => kind === "continuous")) return [];
  try {
    const found = equationsOf(net, values, { limit: MAX_UNFOLDED_ARCS });
    return [...odeLines(found), ...found.longRates.map(definitionLine)];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    losses.push(warning(`The equations are left out. ${error.message}`));
    return [];
  }
}

/** A section with a row for each item: its name, the columns, and its comment. */
function listing<T extends Row>(title: string, items: readonly T[], ...inner: Column<T>[]): string {
  const columns: Column<T>[] = [
    ["Name", 3, ({ name }) => code(name)],
    ...inner,
    ["Display name", 3, ({ description }) => plain(description?.label ?? "")],
    ["Unit", 1.5, ({ description }) => plain(description?.unit ?? "")],
    ["Comment", 3, ({ comment }) => prose(comment ?? "")],
  ];
  const overflow: string[] = [];
  const rows = items.map((item) =>
    columns.map(([heading, , cell]) => {
      const text = cell(item);
      if (text.replaceAll("\\allowbreak{}", "").length <= LONGEST_CELL) return text;
      overflow.push(`{\\raggedright\\textbf{${heading} of} ${code(item.name)}: ${text}\\par}`);
      return "\\emph{see below}";
    }),
  );
  return section(title, [
    table(
      columns.map(([heading, width]) => [heading, width]),
      rows,
    ),
    ...overflow,
  ]);
}

const optional = (text: string | undefined) => (text?.trim() ? code(text) : "");

function bySet(formulas: BySet, sets: readonly string[]): string {
  const others = sets.flatMap((set, i) =>
    i > 0 && formulas[i]?.trim() ? [`\\emph{${plain(set)}}: ${code(formulas[i])}`] : [],
  );
  return [code(formulas[0] ?? ""), ...others].join("\\newline ");
}

function declarations(net: Net): string[] {
  const { sets = [], variables = [], functions = [] } = net.colours ?? {};
  return [
    listing(
      "Constants",
      net.constants,
      ["Type", 1.2, ({ type }) => type],
      ["Group", 1.8, ({ group }) => plain(group)],
      ["Value", 4, ({ values }) => bySet(values, net.valueSets)],
    ),
    listing(
      "Functions",
      net.functions,
      ["Parameters", 2.5, ({ parameters }) => code(parameters.join(", "))],
      ["Body", 6, ({ body }) => code(body)],
    ),
    listing("Colour sets", sets, ["Definition", 8, ({ type, definition }) => code(`${type ?? ""} ${definition}`)]),
    listing("Variables", variables, ["Colour set", 8, ({ colourSet }) => code(colourSet)]),
    listing(
      "Colour functions",
      functions,
      ["Result", 1.3, ({ returns }) => code(returns)],
      [
        "Parameters",
        2.5,
        ({ parameters }) => code(parameters.map((each) => `${each.colourSet} ${each.name}`).join(", ")),
      ],
      ["Body", 5, ({ body }) => code(body)],
    ),
    listing(
      "Observers",
      net.observers,
      ["Alias", 2, ({ alias }) => optional(alias)],
      ["Formula", 8, ({ formula }) => code(formula)],
    ),
    listing("Constraints", net.constraints ?? [], ["Equation", 10, ({ formula }) => code(toEquation(formula))]),
  ];
}

const TEST_SIGNS: Partial<Record<ArcKind, string>> = { read: ">=", inhibitor: "<", equal: "=", assign: ":=" };
const RATE_HEADINGS = {
  stochastic: "Rate",
  continuous: "Rate",
  immediate: "Weight",
  deterministic: "Delay",
  scheduled: "Begin, period, end",
};

function nodes(net: Net): string[] {
  const arcsOf = arcsByTransition(net);
  const term = ({ kind, place, weight }: Arc) => {
    if (net.colours) return `${place}{${weight}}`;
    if (!isWeighted(kind) || weight.trim() === "1") return place;
    return /^[\w.]+$/.test(weight) ? `${weight} ${place}` : `(${weight}) ${place}`;
  };
  const arcsCell = ({ name, reversible, fast }: Transition) => {
    const arcs = arcsOf.get(name) ?? [];
    const side = (kind: ArcKind) =>
      optional(
        arcs
          .filter((arc) => arc.kind === kind)
          .map(term)
          .join(" + "),
      ) || "$\\emptyset$";
    const special = arcs
      .filter(({ kind }) => kind !== "input" && kind !== "output")
      .map(
        (arc) =>
          `\\emph{${arc.kind}} ${code(TEST_SIGNS[arc.kind] && !net.colours ? `${arc.place} ${TEST_SIGNS[arc.kind]} ${arc.weight}` : term(arc))}`,
      );
    const remarks = arcs.flatMap(({ place, comment }) => (comment ? [`${code(place)}: ${prose(comment)}`] : []));
    return [
      `${side("input")} $${reversible ? "\\rightleftharpoons" : "\\to"}$ ${side("output")}${fast ? " \\emph{(fast)}" : ""}`,
      ...special,
      ...remarks,
    ].join("\\newline ");
  };
  const transitions = Object.entries(RATE_HEADINGS).map(([kind, heading]) =>
    listing(
      `${capitalised(kind)} transitions`,
      net.transitions.filter((transition) => transition.kind === kind),
      ["Arcs", 4.5, arcsCell],
      ["Guard", 3, ({ guard }) => optional(guard)],
      ["Condition", 3, ({ condition }) => optional(condition)],
      [heading, 4.5, ({ rates }) => bySet(rates, net.rateSets)],
    ),
  );
  const places = listing(
    "Places",
    net.places,
    [
      "Kind",
      2.2,
      ({ kind, fixed, signed, solved }) =>
        [kind, fixed && "fixed", signed && "signed", solved && "solved"].filter(Boolean).join(", "),
    ],
    ["Colour set", 2, ({ colourSet }) => optional(colourSet)],
    ["Initial marking", 4, ({ marking }) => code(marking)],
  );
  const events = listing(
    "Events",
    net.transitions.filter(({ kind }) => kind === "event"),
    ["Arcs", 4.5, arcsCell],
    ["Guard", 3, ({ guard }) => optional(guard)],
    [
      "Trigger",
      4,
      ({ condition, event }) => [optional(condition), ...eventRemarks(event)].filter(Boolean).join("\\newline "),
    ],
    ["Delay", 2, ({ rates }) => (rates.some(Boolean) ? bySet(rates, net.rateSets) : "")],
    ["Priority", 2, ({ event }) => optional(event?.priority)],
  );
  return [places, ...transitions, events];
}
