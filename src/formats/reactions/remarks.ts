import { listed } from "../../engine/convert/losses.ts";
import { namesIn } from "../../engine/edit/formulas.ts";
import { BUILTIN_NUMBERS, INTERVAL_NAMES, TIME_NAMES } from "../../engine/expr/builtins.ts";
import { named, rewrite, visit } from "../../engine/expr/expr.ts";
import { parseFormula } from "../../engine/expr/parse.ts";
import { printFormula } from "../../engine/expr/print.ts";
import { ratePatterns } from "../../engine/net/kinetics.ts";
import { type Arc, arcsByTransition, type BySet, type Net, namesOf, type Transition } from "../../engine/net/net.ts";
import { isStandard, isWeighted } from "../../engine/net/rules.ts";
import { InputError } from "../../engine/problem.ts";
import type { Span, Statement } from "./parse.ts";
import { isReaction } from "./rates.ts";
import { formulasOf, type Reading } from "./read.ts";

/** The rate with its patterns written out, if it has any. */
function lawOf({ kind, rates: [rate] }: Transition, own: readonly Arc[]): string | undefined {
  const regime = kind === "continuous" ? kind : "stochastic";
  try {
    const arcs = own.map(({ kind, place, weight }) => ({
      kind,
      place,
      marking: named(place),
      weight: parseFormula((isWeighted(kind) && weight.trim()) || "1"),
    }));
    const patterns = ratePatterns({ arcs, drawn: regime, runAs: regime });
    const written = parseFormula(rate);
    const law = rewrite(written, (part) => {
      const pattern = part.kind === "call" ? patterns.get(part.name) : undefined;
      return part.kind === "call" && pattern?.least === part.args.length ? pattern.expand(part.args) : undefined;
    });
    return law === written ? undefined : printFormula(law);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

const otherSets = (entries: BySet, sets: readonly string[]) =>
  entries.flatMap((entry, i) => (i > 0 && entry.trim() ? `${entry} in ${sets[i]}` : []));

/** What each statement comes to in the net, and what else the net says of the same thing. */
export function remarksOn({ statements }: Reading, net: Net): Map<Statement, string> {
  const arcsOf = arcsByTransition(net);
  const transitions = new Map(net.transitions.map((each) => [each.name, each]));
  const constants = new Map(net.constants.map((each) => [each.name, each]));
  const places = new Map(net.places.map((each) => [each.name, each]));
  const reacting = new Set(net.arcs.filter(isStandard).map(({ place }) => place));
  const varying = new Set([...places.keys(), ...namesOf([...net.observers, ...net.functions]), ...TIME_NAMES]);

  function onReaction(ways: readonly Transition[]): string[] {
    const laws = ways.map((way) => lawOf(way, arcsOf.get(way.name) ?? []));
    const stated = laws.map((law, i) => law ?? ways[i].rates[0]).join(" and ");
    const others = ways.flatMap(({ name, rates, condition, reversible, fast }, i) => {
      const arcs = arcsOf.get(name) ?? [];
      const reactants = arcs
        .filter(({ kind, place }) => kind === "input" && !places.get(place)?.fixed)
        .map(({ place }) => place);
      const isSteady = !laws[i] && reactants.length > 0 && !namesIn(rates[0]).some((each) => varying.has(each));
      const notes = [
        isSteady && `a constant rate, however little ${reactants.join(" or ")} is left`,
        reactants.length > 0 &&
          varying.has(rates[0]) &&
          !reactants.includes(rates[0]) &&
          `the whole rate, since ${rates[0]} is no constant`,
        reversible && "the net rate",
        fast && "always at equilibrium",
        condition?.trim() && `only while ${condition}`,
        ...arcs
          .filter((arc) => !isStandard(arc) && arc.kind !== "modifier")
          .map(({ kind, place }) => `${kind} arc with ${place}`),
        ...otherSets(rates, net.rateSets),
      ];
      return notes.flatMap((note) => (note ? `${i > 0 ? "back: " : ""}${note}` : []));
    });
    return laws.some(Boolean) ? [`${ways.length > 1 ? "rates" : "rate"} ${stated}`, ...others] : others;
  }

  function onDefinition({ type }: Statement, name: string): string[] {
    const constant = constants.get(name);
    if (constant)
      return [...(constant.type === "double" ? [] : [constant.type]), ...otherSets(constant.values, net.valueSets)];
    if (places.get(name)?.solved) return ["a first guess for the constraints"];
    return type === "value" && places.has(name) && !reacting.has(name) ? ["a species in no reaction"] : [];
  }

  const remarks = [...statements].map(([statement, names]) => {
    const parts =
      statement.type === "reaction"
        ? onReaction(names.flatMap((name) => transitions.get(name) ?? []))
        : onDefinition(statement, names[0]);
    return [statement, parts.join("; ")] as const;
  });
  return new Map(remarks.filter(([, remark]) => remark));
}

/** Each use of a name that the net does not have. */
export function undeclaredIn({ statements }: Reading, net: Net): (Span & { name: string })[] {
  const known = new Set([
    ...namesOf([...net.places, ...net.transitions, ...net.constants, ...net.observers, ...net.functions]),
    ...[...BUILTIN_NUMBERS.keys(), ...TIME_NAMES, ...INTERVAL_NAMES],
  ]);
  const uses: (Span & { name: string })[] = [];
  for (const statement of statements.keys())
    for (const { text, from } of formulasOf(statement))
      visit(parseFormula(text), (part) => {
        if (
          part.kind !== "name" ||
          known.has(part.name) ||
          (statement.type === "function" && statement.parameters.includes(part.name))
        )
          return;
        uses.push({ name: part.name, from: from + (part.at ?? 0), to: from + (part.at ?? 0) + part.name.length });
      });
  return uses;
}

/** What the net holds and no statement shows, as phrases. */
export function unseenIn({ said }: Reading, net: Net): string[] {
  const shown = new Set(namesOf(said.places));
  const kinds = [...new Set(net.transitions.filter((each) => !isReaction(each)).map(({ kind }) => kind))];
  const groups: [string, readonly string[]][] = [
    ...kinds.map((kind): [string, string[]] => [
      kind === "event" ? kind : `${kind} transition`,
      namesOf(net.transitions.filter((each) => each.kind === kind)),
    ]),
    ["constraint", namesOf(net.constraints)],
    ["place", namesOf(net.places).filter((name) => !shown.has(name))],
    ["value set", net.valueSets.slice(1)],
    ["rate set", net.rateSets.slice(1)],
  ];
  return groups.flatMap(([noun, names]) =>
    names.length > 0 ? `${noun}${names.length > 1 ? "s" : ""} ${listed(names)}` : [],
  );
}
