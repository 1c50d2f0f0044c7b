import { namesIn } from "../../engine/edit/formulas.ts";
import { isName } from "../../engine/expr/spelling.ts";
import { type Arc, createNet, type Net, namesOf, type Place, type Transition } from "../../engine/net/net.ts";
import { nameReactions } from "./naming.ts";
import {
  type Definition,
  type Fault,
  type Participant,
  type Piece,
  parseReactions,
  type Reaction,
  type Span,
  type Statement,
} from "./parse.ts";
import { backwardOf, isAutomatic, isReaction, RateSpelling } from "./rates.ts";

export interface Reading {
  /** Only what the text says: no layout, no modifier arcs, and no kinds of place. */
  readonly said: Net;
  /** What each statement that can be read defines. */
  readonly statements: ReadonlyMap<Statement, readonly string[]>;
  readonly faults: readonly Fault[];
}

export function formulasOf(statement: Statement): readonly Piece[] {
  if (statement.type !== "reaction") return [statement.formula];
  return [...[...statement.left, ...statement.right].map(({ weight }) => weight), ...statement.rates];
}

function arcsOf(side: readonly Participant[], kind: "input" | "output", transition: string): Arc[] {
  const weights = new Map<string, string>();
  for (const { name, weight } of side) {
    const inner = /^\(([^()]*(?:\([^()]*\)[^()]*)*)\)$/.exec(weight.text)?.[1].trim() ?? weight.text;
    const earlier = weights.get(name);
    const sum = Number(earlier) + Number(inner);
    weights.set(name, earlier === undefined ? inner : Number.isNaN(sum) ? `${earlier} + ${inner}` : `${sum}`);
  }
  return [...weights].map(([place, weight]) => ({ kind, place, transition, weight }));
}

/**
 * Reads reactions that were typed over the net `origin`. That tells whether a value alone is a place's, and with
 * `recent`, the net that they last gave, which transition a reaction without a name is.
 */
export function readReactions(text: string, origin: Net, recent = origin, mayBeUnnamed = isAutomatic): Reading {
  const { statements: parsed, faults } = parseReactions(text);
  const blame = ({ from, to }: Span, message: string) => void faults.push({ from, to, message });
  const reactions = parsed.filter((each): each is Reaction => each.type === "reaction");
  const definitions = parsed.filter((each): each is Definition => each.type !== "reaction");
  const participants = reactions.flatMap(({ left, right }) => [...left, ...right]);
  const [reacting, werePlaces] = [new Set(namesOf(participants)), new Set(namesOf(origin.places))];
  const typeOf = ({ type, name }: Definition) =>
    type === "value" ? (reacting.has(name) || werePlaces.has(name) ? "place" : "constant") : type;
  // Only an observer can mean a reaction by r1. Anywhere else that is a constant, and no reaction may get its name.
  const used = parsed.flatMap((each) =>
    formulasOf(each).flatMap(({ text }) =>
      namesIn(text).filter((name) => each.type !== "observer" || !isAutomatic(name)),
    ),
  );
  const mentioned = new Set([...reacting, ...namesOf(definitions), ...used]);
  const names = nameReactions(reactions, [recent, origin], mentioned, mayBeUnnamed);

  const unseen = [...origin.transitions.filter((each) => !isReaction(each)), ...(origin.constraints ?? [])];
  const owners = new Map(unseen.map(({ name }) => [name, "a part of the net that is not shown here"]));
  for (const { name, ...at } of participants) if (owners.has(name)) blame(at, `${name} is ${owners.get(name)}`);
  const statements = new Map<Statement, readonly string[]>();
  for (const statement of parsed) {
    const first = statement.type === "reaction" ? (names.get(statement) as string) : statement.name;
    const own = statement.type === "reaction" && statement.rates.length > 1 ? [first, backwardOf(first)] : [first];
    const isPlace = statement.type !== "reaction" && typeOf(statement) === "place";
    const clash = own.find((name) => owners.has(name) || (!isPlace && reacting.has(name)));
    if (clash)
      blame(statement, `${clash} is ${owners.get(clash) ?? "a species of a reaction, and cannot be anything else"}`);
    else statements.set(statement, own);
    if (!clash) for (const name of own) owners.set(name, "defined twice");
  }

  const defined = (type: ReturnType<typeof typeOf>) =>
    definitions.filter((each) => statements.has(each) && typeOf(each) === type);
  const places = new Map<string, Place>();
  for (const each of [...participants, ...defined("place")]) {
    const { name, fixed } = each;
    const marking = "formula" in each ? each.formula.text : "0";
    places.set(name, { name, kind: "continuous", marking, fixed: fixed || places.get(name)?.fixed });
  }
  const constants = new Set(namesOf(defined("constant")));
  const stillPlaces = [...werePlaces].filter((name) => !constants.has(name));
  const spelling = new RateSpelling(
    [...places.keys(), ...stillPlaces, ...namesOf(defined("observer")), ...names.values()],
    constants,
  );
  const [transitions, arcs]: [Transition[], Arc[]] = [[], []];
  for (const reaction of reactions) {
    const { kind, arrow, bothWays, left, right, rates } = reaction;
    const reversible = bothWays && rates.length === 1;
    if (reversible && spelling.isBare(rates[0].text)) blame(rates[0], "both ways need a constant, as in k1, k2");
    for (const { weight, name } of [...left, ...right])
      if (isName(weight.text) && places.has(weight.text))
        blame(weight, `a "+" is missing between ${weight.text} and ${name}`);
    for (const [i, name] of (statements.get(reaction) ?? []).entries()) {
      // Only Antimony has this arrow, so the rate has Antimony's meaning.
      const isWhole = arrow === "=>" && spelling.isBare(rates[i].text);
      transitions.push({ name, kind, rates: [isWhole ? rates[i].text : spelling.read(rates[i].text)], reversible });
      arcs.push(...arcsOf(i ? right : left, "input", name), ...arcsOf(i ? left : right, "output", name));
    }
  }
  const said = createNet({
    places: [...places.values()],
    transitions,
    arcs,
    constants: defined("constant").map(({ name, formula }) => ({
      name,
      type: "double",
      group: "parameter",
      values: [formula.text],
    })),
    observers: defined("observer").map(({ name, formula }) => ({ name, formula: formula.text })),
    functions: defined("function").map(({ name, parameters, formula }) => ({ name, parameters, body: formula.text })),
  });
  return { said, statements, faults: faults.sort((a, b) => a.from - b.from) };
}
