import type { ColourFunction, ColourSet, Constant, Net, Place, Variable } from "../net/net.ts";
import { InputError, type Subject, within } from "../problem.ts";
import { didYouMean, Suggestions } from "../suggest.ts";
import { withCommas } from "../wording.ts";
import { Palette } from "./basic-set.ts";
import type { Budget } from "./budget.ts";
import { Domain } from "./domain.ts";
import { truth } from "./operators.ts";
import { kindOfItems, parseColours, parseSet, type SetSyntax, type Syntax } from "./syntax.ts";
import { constant, FALSE, TRUE } from "./terms.ts";
import { type Scalar, unionShape } from "./typed.ts";

const DOT: ColourSet = { name: "Dot", definition: "{dot}" };
const PRIMITIVES = new Map<string, "int" | "real" | "bool">([
  ["int", "int"],
  ["double", "real"],
  ["bool", "bool"],
]);
/** How deeply sets and functions may build on one another, and how often one of them may be written out. */
const MAX_NESTING = 100;
const MAX_EXPANSIONS = 200_000;

const byName = <T extends { readonly name: string }>(items: readonly T[] = []) =>
  new Map(items.map((item) => [item.name, item]));

/** A net's colour sets, variables, functions and constants, each worked out when it is first used. */
export abstract class Declarations {
  readonly palette = new Palette();
  readonly sets: ReadonlyMap<string, ColourSet>;
  readonly variables: ReadonlyMap<string, Variable>;
  readonly functions: ReadonlyMap<string, ColourFunction>;
  readonly constants: ReadonlyMap<string, Constant>;
  readonly places: ReadonlyMap<string, Place>;
  /** The constants whose numbers have been asked for. */
  readonly shaping = new Set<string>();
  /** The colours that are written as names. */
  readonly words = new Map<string, "enum" | "string" | "dot">();
  /** Told about text that is valid, but unlikely to mean what its author wants. */
  warn?: (at: number, message: string) => void;
  private readonly indexes = new Set<string>();
  private readonly domains = new Map<string, Domain>();
  private readonly bodies = new Map<ColourFunction, Syntax>();
  private readonly entered = new Set<object>();
  private readonly hints = new Suggestions();
  private expansions = 0;

  constructor(
    readonly net: Net,
    private readonly numberOf: (constant: string) => number,
    readonly budget: Budget,
  ) {
    this.sets = byName([DOT, ...(net.colours?.sets ?? [])]);
    this.variables = byName(net.colours?.variables);
    this.functions = byName(net.colours?.functions);
    this.constants = byName(net.constants);
    this.places = byName(net.places);
    for (const set of this.sets.values()) {
      try {
        this.collectWords(parseSet(set.definition, set.type === "index"), set);
      } catch (error) {
        // It is reported when the set is used or checked.
        if (!(error instanceof InputError)) throw error;
      }
    }
  }

  /** For `numOf`: the initial count of a place's colours, by position. */
  abstract initialCounts(place: Place): (position: number) => number;
  protected abstract define(set: ColourSet): Domain;

  private collectWords(syntax: SetSyntax, set: ColourSet): void {
    if (syntax.kind === "subset") this.collectWords(syntax.parent, set);
    if ("parts" in syntax) for (const part of syntax.parts) this.collectWords(part, set);
    if (syntax.kind !== "items") return;
    if (syntax.index !== undefined) this.indexes.add(syntax.index);
    const kind = kindOfItems(syntax, set.type, (name) => this.constants.has(name));
    if (kind !== "enum" && kind !== "string" && kind !== "dot") return;
    for (const { from } of syntax.items) {
      if (from.kind !== "name") continue;
      this.words.set(from.name, kind);
      this.palette.numberOf(from.name);
    }
  }

  parse(text: string, start = 0): Syntax {
    return parseColours(text, start, this.warn);
  }

  /** Works on a definition, refusing one that leads back to itself. */
  entering<T>(definition: object, work: () => T): T {
    if (this.entered.size === 0) this.expansions = 0;
    if (this.entered.has(definition)) throw new InputError("it is defined in terms of itself");
    if (this.entered.size > MAX_NESTING || ++this.expansions > MAX_EXPANSIONS) {
      throw new InputError("it is nested too deeply in other definitions");
    }
    this.entered.add(definition);
    try {
      return work();
    } finally {
      this.entered.delete(definition);
    }
  }

  domain(name: string, at?: number): Domain {
    const known = this.domains.get(name);
    if (known) return known;
    const set = this.sets.get(name);
    if (!set) {
      throw new InputError(`there is no colour set ${name}.${this.hints.didYouMean(name, () => this.sets.keys())}`, {
        offset: at,
      });
    }
    const domain = within({ type: "colourSet", name }, "definition", () => this.entering(set, () => this.define(set)));
    this.domains.set(name, domain);
    return domain;
  }

  union(name: string, members: readonly Domain[]): Domain {
    const shape = unionShape(members, (member) => this.checkSize(member, 0, { type: "colourSet", name }));
    return new Domain(name, shape, this.budget);
  }

  /** Refuses a set whose colours, after `before` other places, are more than the limit allows. */
  checkSize({ name, size }: Domain, before: number, user: Subject): void {
    if (before + size <= this.budget.limit) return;
    within(user, "colourSet", () => {
      throw this.budget.exceeded(`the colour set ${name} has ${withCommas(size)} colours`, "places");
    });
  }

  domainOf({ name, colourSet }: Place): Domain {
    return within({ type: "place", name }, "colourSet", () => this.domain(colourSet?.trim() || DOT.name));
  }

  variableDomain(name: string): Domain {
    return within({ type: "variable", name }, "colourSet", () =>
      this.domain(this.variables.get(name)?.colourSet ?? ""),
    );
  }

  primitive(type: string): "int" | "real" | "bool" | undefined {
    return this.sets.has(type) ? undefined : PRIMITIVES.get(type);
  }

  checkSignature({ name, returns, parameters }: ColourFunction): void {
    const check = (type: string, field: string) =>
      within({ type: "colourFunction", name }, field, () => this.primitive(type) ?? this.domain(type));
    check(returns, "returns");
    for (const { colourSet } of parameters) check(colourSet, "parameters");
  }

  bodyOf(declared: ColourFunction): Syntax {
    const body = this.bodies.get(declared) ?? parseColours(declared.body);
    this.bodies.set(declared, body);
    return body;
  }

  indexBase(name: string, at: number): number {
    if (this.indexes.has(name)) return this.palette.indexBase(name);
    throw new InputError(`no index set has colours ${name}[...].${didYouMean(name, [...this.indexes])}`, {
      offset: at,
    });
  }

  /** A constant or a colour. */
  valueOf(name: string): Scalar | undefined {
    const kind = this.words.get(name);
    const colour = kind && { kind, term: constant(this.palette.numberOf(name)) };
    const declared = this.constants.get(name);
    if (declared) {
      this.shaping.add(name);
      const value = this.numberOf(name);
      if (declared.type === "bool") return truth(value ? TRUE : FALSE);
      return { kind: declared.type === "int" ? "int" : "real", term: constant(value), homonym: colour };
    }
    if (name === "true" || name === "false") return { ...truth(name === "true" ? TRUE : FALSE), homonym: colour };
    const index = [...this.indexes].find(
      (prefix) => name.startsWith(prefix) && /^\d+$/.test(name.slice(prefix.length)),
    );
    if (colour || index === undefined) return colour;
    return { kind: "index", index, term: constant(this.palette.indexBase(index) + Number(name.slice(index.length))) };
  }

  unknownName(name: string, at: number, variables: readonly string[]): InputError {
    const hint = this.hints.didYouMean(name, () => [...variables, ...this.constants.keys(), ...this.words.keys()]);
    return new InputError(`there is no variable, constant or colour ${name}.${hint}`, { offset: at });
  }
}
