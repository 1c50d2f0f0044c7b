import { WHOLE_NAME_PATTERN } from "../../engine/expr/spelling.ts";
import { createNet, type Net } from "../../engine/net/net.ts";
import type { ModelFile } from "../model-file.ts";
import type { XmlElement } from "../xml.ts";
import { commentOf, SnoopyDocument, tableOf, textOf } from "./document.ts";
import { readArcs } from "./read-arcs.ts";
import { readColours } from "./read-colours.ts";
import { constantEntries, readConstants, readFunctions, readObservers } from "./read-declarations.ts";
import { Drawing } from "./read-graphics.ts";
import { type NodeEnd, Nodes } from "./read-nodes.ts";
import { readSettings } from "./read-settings.ts";
import { reportUnknown } from "./read-unknown.ts";
import { readViews } from "./read-views.ts";

export function readSnoopy(root: XmlElement): ModelFile {
  const document = new SnoopyDocument(root);
  const unread = reportUnknown(root, document);
  const colours = document.coloured ? readColours(document) : undefined;
  const entries = constantEntries(document);
  const functions = readFunctions(document);
  const observers = readObservers(document);
  const declared = [...entries, ...functions, ...observers].map(({ name }) => name);

  const drawing = new Drawing(document);
  const nodes = new Nodes(document, drawing, declared);
  const places = nodes.places(colours);
  const { transitions, rateSets, rateSet } = nodes.transitions(declared);
  const arcs = readArcs(document, drawing, nodes.ends);
  const { constants, valueSets, selected } = readConstants(document, [...entries, ...nodes.markingConstants]);

  const [general] = document.metadata("General");
  const columns = tableOf(general, "Columns").rows.map(([name]) => name ?? "");
  const net = createNet({
    name: textOf(general, "Name"),
    ...commentOf(descriptionOf(general)),
    ...{ places, transitions, arcs, constants, valueSets, rateSets, functions, observers },
    ...(colours && { colours }),
    ...(columns.length > 0 && { defaultColumns: columns }),
    ...(drawing.subnets.length > 0 && { subnets: drawing.subnets }),
    ...(drawing.notes.length > 0 && { notes: drawing.notes }),
  });
  const values = { ...(selected.length > 0 && { valueSets: selected }), ...(rateSet && { rateSet }) };
  const settings = readSettings(document);
  const views = readViews(document);
  return {
    net: followRenames(net, [...nodes.ends.values()]),
    ...(Object.keys(values).length > 0 && { values }),
    ...(settings && { settings }),
    ...(views.length > 0 && { views }),
    losses: [...unread, ...document.losses],
    locate: document.sourceMap.locate,
  };
}

function descriptionOf(general: XmlElement | undefined): string {
  const credits = ["Authors", "Keywords", "References"].map((field) => {
    const text = textOf(general, field);
    return text && `${field}: ${text}`;
  });
  return [textOf(general, "Description"), ...credits].filter(Boolean).join("\n");
}

/** In a transition's formulas, a name that two places shared means the one that is its pre-place. */
function followRenames(net: Net, ends: readonly NodeEnd[]): Net {
  const oldNames = new Map(
    ends.flatMap(({ type, name, oldName }) => (type === "place" && oldName ? [[name, oldName]] : [])),
  );
  if (oldNames.size === 0) return net;
  const meanings = new Map<string, string>();
  for (const { kind, place, transition } of net.arcs) {
    const key = `${transition} ${oldNames.get(place) ?? place}`;
    if (kind !== "output" && (!meanings.has(key) || !oldNames.has(place))) meanings.set(key, place);
  }
  const follow = (formula: string, transition: string) =>
    formula.replace(new RegExp(WHOLE_NAME_PATTERN, "gu"), (word) => meanings.get(`${transition} ${word}`) ?? word);
  return {
    ...net,
    transitions: net.transitions.map((each) => ({ ...each, rates: each.rates.map((rate) => follow(rate, each.name)) })),
    arcs: net.arcs.map((arc) => ({ ...arc, weight: follow(arc.weight, arc.transition) })),
  };
}
