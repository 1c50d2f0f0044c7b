import type { Rename, TypedReactions } from "../../engine/edit/change.ts";
import { mapFormulas, replaceNames } from "../../engine/edit/formulas.ts";
import { type Arc, arcsByTransition, type Net, namesOf, type Transition } from "../../engine/net/net.ts";
import { isStandard } from "../../engine/net/rules.ts";
import { overlay } from "./overlay.ts";
import { COMMENT, NUMBER, type Span } from "./parse.ts";
import { backwardOf, isAutomatic, isReaction, oneLine, RateSpelling } from "./rates.ts";
import { readReactions } from "./read.ts";

const COUNT = new RegExp(`^${NUMBER}$`);

/** The statements that say what a net holds, as far as reactions can. */
class Lines {
  /** Reactions, places, constants, and the formulas that have names. */
  readonly groups: readonly (readonly string[])[];
  /** The places that need no statement: they are in a reaction, and start at 0. */
  readonly implied: ReadonlySet<string>;
  readonly #reactions: ReadonlyMap<string, Transition>;
  readonly #definitions: ReadonlyMap<string, string>;
  readonly #arcs: ReadonlyMap<string, readonly Arc[]>;
  readonly #fixed: ReadonlySet<string>;
  readonly #used = new Set<string>();
  readonly #spelling: RateSpelling;

  constructor(net: Net) {
    const { places, constants, observers, functions } = net;
    this.#reactions = new Map(net.transitions.filter(isReaction).map((each) => [each.name, each]));
    this.#arcs = arcsByTransition(net);
    this.#fixed = new Set(namesOf(places.filter(({ fixed }) => fixed)));
    this.#spelling = RateSpelling.of(net);
    mapFormulas(net, (text) => replaceNames(text, ({ name }) => void this.#used.add(name)));
    const reacting = new Set(
      net.arcs.filter((arc) => isStandard(arc) && this.#reactions.has(arc.transition)).map(({ place }) => place),
    );
    const declared = (name: string) => (reacting.has(name) ? name : `species ${this.#marked(name)}`);
    const definitions = [
      ...places.map(({ name, marking }) => [name, `${declared(name)} = ${marking.trim() || 0}`]),
      ...constants.map(({ name, values }) => [name, `${name} = ${values[0] ?? ""}`]),
      ...observers.map(({ name, formula }) => [name, `${name} := ${formula}`]),
      ...functions.map(({ name, parameters, body }) => [name, `${name}(${parameters.join(", ")}) = ${body}`]),
    ];
    this.#definitions = new Map(definitions.map(([name, line]) => [name, oneLine(line)]));
    this.implied = new Set([...reacting].filter((name) => this.#definitions.get(name) === `${name} = 0`));
    this.groups = [[...this.#reactions.keys()], ...[places, constants, [...observers, ...functions]].map(namesOf)];
  }

  #marked(place: string): string {
    return this.#fixed.has(place) ? `$${place}` : place;
  }

  #side(name: string, side: "input" | "output"): string[] {
    return (this.#arcs.get(name) ?? [])
      .filter(({ kind }) => kind === side)
      .map(({ place, weight }) => {
        const count = oneLine(weight) || "1";
        return `${count === "1" ? "" : COUNT.test(count) ? `${count} ` : `(${count}) `}${this.#marked(place)}`;
      });
  }

  #mirrors(forward: Transition, backward: Transition): boolean {
    const side = ({ name }: Transition, kind: "input" | "output") => this.#side(name, kind).sort().join();
    const isPlain = forward.kind === backward.kind && !forward.reversible && !backward.reversible;
    return (
      isPlain &&
      side(forward, "input") === side(backward, "output") &&
      side(forward, "output") === side(backward, "input")
    );
  }

  #reaction(...ways: Transition[]): string {
    const [{ name, kind, reversible }] = ways;
    const arrow = `${ways.length > 1 || (reversible && kind === "continuous") ? "<" : ""}${kind === "continuous" ? "-" : "~"}>`;
    const equation = [this.#side(name, "input").join(" + "), arrow, this.#side(name, "output").join(" + ")]
      .join(" ")
      .trimStart();
    const rates = ways.map((way) => this.#spelling.write(way, this.#arcs.get(way.name) ?? []));
    return `${isAutomatic(name) && !this.#used.has(name) ? "" : `${name}: `}${equation}; ${rates.join(", ")}`;
  }

  /** For those of the names that the net has. The two ways of a reaction share a line. */
  of(names: readonly string[]): string[] {
    const wanted = new Set(names);
    return names.flatMap((name) => {
      if (!wanted.delete(name)) return [];
      const [forward, backward] = [name, backwardOf(name)].map((each) => this.#reactions.get(each));
      if (!forward) return this.#definitions.get(name) ?? [];
      const isPair = backward && this.#mirrors(forward, backward) && wanted.delete(backward.name);
      return isPair ? this.#reaction(forward, backward) : this.#reaction(forward);
    });
  }
}

/** A statement's span with the semicolon that it leaves over, or its whole line if it is alone there. */
function toDelete(text: string, { from, to }: Span): Span {
  const start = text.lastIndexOf("\n", from - 1) + 1;
  const end = text.indexOf("\n", to) < 0 ? text.length : text.indexOf("\n", to);
  const [before, after] = [text.slice(start, from), text.slice(to, end)];
  if (!before.trim() && /^[\s;]*($|#|\/\/)/.test(after)) return { from: start, to: end + 1 };
  const following = /^\s*;\s*/.exec(after)?.[0].length ?? 0;
  return following
    ? { from, to: to + following }
    : { from: from - (before.length - before.replace(/;\s*$/, "").length), to };
}

function mended(net: Net, lines: Lines, text: string): string | undefined {
  const { said, statements, faults } = readReactions(text, net, net, () => true);
  if (faults.length > 0) return undefined;
  const stated = new Lines(overlay(net, said));
  const edits: (Span & { insert: string })[] = [];
  let afterReactions = 0;
  for (const [statement, names] of statements) {
    const wanted = lines.of(names);
    const lacksName = statement.type === "reaction" && !statement.name && !isAutomatic(names[0]);
    if (statement.type === "reaction") afterReactions = text.indexOf("\n", statement.to) + 1;
    if (wanted.length === 0) edits.push({ ...toDelete(text, statement), insert: "" });
    else if (lacksName || wanted.join() !== stated.of(names).join())
      edits.push({ from: statement.from, to: statement.to, insert: wanted.join("\n") });
  }
  const covered = new Set([...[...statements.values()].flat(), ...lines.implied]);
  for (const [i, names] of lines.groups.entries()) {
    const at = i === 0 ? afterReactions : text.length;
    const added = lines.of(names.filter((name) => !covered.has(name)));
    edits.push({ from: at, to: at, insert: added.map((line) => `${line}\n`).join("") });
  }
  let end = 0;
  const parts = edits
    .sort((a, b) => a.from - b.from || a.to - b.to)
    .map(({ from, to, insert }) => {
      const before = text.slice(end, from);
      end = Math.max(end, to);
      return before + insert;
    });
  const result = parts.join("") + text.slice(end);
  const again = readReactions(result, net);
  return again.faults.length === 0 && overlay(net, again.said) === net ? result : undefined;
}

/** A net as reactions. Of `typed`, an earlier text, the comments stay, and every statement that is still true. */
export function writeReactions(net: Net, typed = ""): string {
  const lines = new Lines(net);
  const ended = typed.trim() && (typed.endsWith("\n") ? typed : `${typed}\n`);
  const kept = ended && mended(net, lines, ended);
  if (kept) return kept === ended ? typed : kept;
  const blocks = lines.groups.map((names) =>
    lines
      .of(names)
      .map((line) => `${line}\n`)
      .join(""),
  );
  return blocks.filter(Boolean).join("\n");
}

/** Changes names in the text of reactions, but not in its comments. */
function renameInReactions(text: string, renames: readonly Rename[]): string {
  const renamed = (name: string) =>
    renames.reduce((now, { type, from, to }) => (type === "name" && from === now ? to : now), name);
  const comments = text.match(COMMENT) ?? [];
  return text
    .split(COMMENT)
    .map((code, i) => replaceNames(code, ({ name }) => renamed(name)) + (comments[i] ?? ""))
    .join("");
}

/** What to keep of typed reactions after an edit that was made elsewhere. */
export function reactionsFor(net: Net, text: string, renames: readonly Rename[]): TypedReactions | undefined {
  return net.colours ? undefined : { text: writeReactions(net, renameInReactions(text, renames)) };
}
