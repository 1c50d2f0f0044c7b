import { lossOf } from "../../engine/convert/losses.ts";
import type { Outcome } from "../../engine/edit/change.ts";
import { type NameUse, namesIn, replaceNames } from "../../engine/edit/formulas.ts";
import { declaredNames } from "../../engine/edit/names.ts";
import { DECLARED_TYPES, isColourType, listOf, withList } from "../../engine/edit/update.ts";
import { createNet, type Net, namesOf } from "../../engine/net/net.ts";
import { InputError, type Problem } from "../../engine/problem.ts";
import { type AntimonyFile, readAntimony } from "../antimony/read.ts";
import { isAntimony } from "../antimony/recognise.ts";
import { isReserved, VALUES } from "../antimony/vocabulary.ts";
import { NEEDS_RATE, parseReactions, type Span } from "./parse.ts";
import { RateSpelling } from "./rates.ts";
import { formulasOf, readReactions } from "./read.ts";

/** Reserved words that mean in Antimony what they do here. */
const COMMON_WORDS = new Set(
  "time pi abs exp ln log log10 sqrt pow sin cos tan floor ceil min max piecewise".split(" "),
);
/** Signs that bind differently there, and its logarithm to a base. */
const OTHER_MEANING = /\|\||[=!]=|!|\blog\s*\([^,]*,/;
const ONLY_MODULE = /^[ \t]*(?:model|module)[ \t]+\*?\w+(?:\(\))?[ \t]*\n([\s\S]*?)^[ \t]*end\b[ \t]*\n?/m;

/** What to do with text from elsewhere, so that it keeps the meaning that it has as Antimony. */
export type Paste =
  /** Insert it. `bracketed` are the constants that now are whole laws, and `refusal` is why it cannot be read. */
  | { readonly text: string; readonly bracketed: readonly Span[]; readonly refusal?: Problem }
  /** It says more than reactions can, so it goes into the net. */
  | { readonly file: AntimonyFile };

function meansTheSame(text: string): boolean {
  const { said, statements, faults } = readReactions(text, createNet());
  // Reactions alone, whose rates are still to be typed.
  if (!/=(?!>)/.test(text) && faults.length > 0) return faults.every(({ message }) => message.startsWith(NEEDS_RATE));
  const varying = new Set([...namesOf([...said.places, ...said.observers, ...said.transitions]), "time"]);
  const formulas = [...statements.keys()].flatMap(formulasOf).map((piece) => piece.text);
  const isForeign = ({ name, called }: NameUse) =>
    !COMMON_WORDS.has(name) && (called ? isReserved(name) : VALUES.has(name));
  const isCommon = (formula: string) =>
    !OTHER_MEANING.test(replaceNames(formula, (use) => (isForeign(use) ? "!" : undefined)));
  const startsFromMarking = said.constants.some(({ values }) => namesIn(values[0]).some((name) => varying.has(name)));
  return faults.length === 0 && formulas.every(isCommon) && !startsFromMarking;
}

function withWholeLaws(text: string): Paste {
  const { said } = readReactions(text, createNet());
  const spelling = new RateSpelling(namesOf([...said.places, ...said.observers]), []);
  const bare = parseReactions(text).statements.flatMap((each) =>
    each.type === "reaction" && each.left.length > 0 && spelling.isBare(each.rates[0].text) ? [each.rates[0]] : [],
  );
  const parts = bare.map(({ from, text: rate }, i) => `${text.slice(bare[i - 1]?.to ?? 0, from)}(${rate})`);
  const bracketed = bare.map(({ from, to }, i) => ({ from: from + 2 * i, to: to + 2 * i + 2 }));
  return { text: parts.join("") + text.slice(bare.at(-1)?.to ?? 0), bracketed };
}

/** `net` is the one that the text joins. */
export function pasteOf(text: string, net: Net): Paste {
  const asItIs = { text, bracketed: [] };
  // Antimony has no other arrows, so such a text was written for us, unless they only stand in its notes.
  const isOurs = parseReactions(text).statements.some((each) => "arrow" in each && !/^[-=]>$/.test(each.arrow));
  const [, body] = ONLY_MODULE.exec(text) ?? [];
  const isWrapped = body !== undefined && parseReactions(text.replace(ONLY_MODULE, "")).statements.length === 0;
  const inner = isWrapped ? text.replace(ONLY_MODULE, () => body.replace(/^[ \t]+/gm, "")) : text;
  if (!isOurs && meansTheSame(inner)) return withWholeLaws(inner);
  try {
    return isAntimony(text) || /[^=<>!]=[^=]/.test(text) ? { file: readAntimony(text, declaredNames(net)) } : asItIs;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return isOurs ? asItIs : { ...withWholeLaws(text), refusal: error.problem };
  }
}

/** The net with a pasted model's parts. Those replace what has their names, unless the model gives them no value. */
export function withPasted(net: Net, { net: pasted, open, losses }: AntimonyFile): Outcome {
  const had = declaredNames(net);
  if (had.size === 0) return { net: { ...pasted, name: pasted.name || net.name }, log: losses };
  const [places, constants] = [new Set(namesOf(net.places)), new Map(net.constants.map((each) => [each.name, each]))];
  const added: Net = {
    ...pasted,
    places: pasted.places.flatMap((place) => {
      if (!open.has(place.name)) return place;
      return places.has(place.name) ? [] : { ...place, marking: constants.get(place.name)?.values[0] ?? place.marking };
    }),
  };
  const names = declaredNames(added);
  const joined = DECLARED_TYPES.filter((type) => !isColourType(type)).reduce(
    (all, type) =>
      withList(all, type, [...listOf(net, type).filter(({ name }) => !names.has(name)), ...listOf(added, type)]),
    net,
  );
  const nodes = new Set(namesOf(joined.places));
  const arcs = [
    ...net.arcs.filter(({ place, transition }) => nodes.has(place) && !names.has(transition)),
    ...pasted.arcs,
  ];
  const replaced = [...names].filter((name) => had.has(name) && !open.has(name));
  const stillHolds = ({ message }: Problem) =>
    !message.includes("start at 0") || added.places.some(({ name }) => open.has(name) && !had.has(name));
  return {
    net: { ...joined, arcs },
    log: [...lossOf("The pasted Antimony has replaced", replaced), ...losses.filter(stillHolds)],
  };
}
