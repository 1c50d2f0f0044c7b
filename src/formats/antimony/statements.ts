import { readDescription, skip } from "./descriptions.ts";
import type { Term } from "./formula.ts";
import { readFormula } from "./formula.ts";
import type { Entity, Model, StatementReader } from "./model.ts";
import { readEvent, readReaction } from "./processes.ts";
import type { Scanner } from "./scanner.ts";
import { QUALIFIERS } from "./vocabulary.ts";

export interface Modules {
  has(name: string): boolean;
  /** Reads a module's statements with a prefix on their names, and gives the names of its interface. */
  include(name: string, prefix: string, at: number): readonly string[];
}

/** What the first word of a statement may ask for that a net cannot do. */
const REFUSED = new Map([
  ["import", "import is not supported: put the imported models into this file"],
  ...["maximize", "minimize"].map((word) => [word, `${word} belongs to flux balance, which is not supported`] as const),
  ...["DNA", "gene", "operator"].map((word) => [word, "DNA strands are not supported"] as const),
]);
const COMPARING = ["<", "<=", ">", ">=", "==", "!="];

/** Reads the statements of one module, or those outside any. */
export class Statements implements StatementReader {
  readonly scanner: Scanner;
  readonly moduleLabels = new Map<string, string>();

  constructor(
    readonly model: Model,
    readonly modules: Modules,
    readonly prefix: string,
  ) {
    this.scanner = model.scanner;
  }

  read(): void {
    const { scanner } = this;
    if (scanner.accept(";", "\n")) return;
    const entity = this.#statement();
    if (!scanner.ends()) throw scanner.expected('";" or the end of the line');
    const { comment } = scanner.peek(scanner.sees(";") ? 1 : 0);
    if (entity && comment) entity.comment = comment;
  }

  formula(): Term {
    return readFormula(this.scanner, (name, at) => this.entity(name, at).name);
  }

  /** The element whose name comes next. `$` makes it constant. */
  named(kind?: Entity["kind"]): Entity {
    const { scanner } = this;
    const isFixed = scanner.accept("$");
    const at = scanner.peek().offset;
    const entity = this.entity(scanner.name(), at, kind);
    if (isFixed) entity.constant = true;
    return entity;
  }

  unnamed(stem: string): Entity {
    return this.model.entity(this.model.freshName(this.prefix + stem));
  }

  /** Takes `in C`, if that comes next. */
  place(entity: Entity): void {
    if (this.scanner.accept("in")) entity.compartment = this.named("compartment").name;
  }

  entity(name: string, at: number, kind?: Entity["kind"]): Entity {
    if (name.includes(".") && !this.model.find(this.prefix + name))
      throw this.scanner.error(`${name} is not an element of a submodule above`, at);
    return this.model.entity(this.prefix + name, at, kind);
  }

  /** The signs and words from here to the end of the statement. */
  #ahead(): string[] {
    const words: string[] = [];
    for (let i = 0; !this.scanner.ends(i); i++) {
      const { kind, text } = this.scanner.peek(i);
      words.push(kind === "text" ? '"' : text);
    }
    return words;
  }

  #statement(): Entity | undefined {
    const { scanner } = this;
    const words = this.#ahead();
    if (words[0] === "unit") return this.#unit();
    if (words[0] === "delete") return this.#delete();
    if (QUALIFIERS.has(words[0])) return this.#declarations();
    const colon = words[0] === "at" || words[0] === "constraint" ? -1 : words.indexOf(":");
    const body = words.slice(colon + 1);
    const [isEvent, assigns] = [body[0] === "at", body.includes("=") || body.includes(":=")];
    const strand = !assigns && !isEvent && body.join("").includes("--") ? "DNA" : "";
    const refusal = REFUSED.get(body[0]) ?? REFUSED.get(strand);
    if (refusal) throw scanner.error(refusal);
    if (body.includes("<->"))
      throw scanner.error('Antimony has no "<->": write "->" and the net rate, as in k1*A - k2*B');
    const reacts = body.includes("->") || body.includes("=>");
    if (words[0] === "constraint" || (!isEvent && !assigns && !reacts && body.some((word) => COMPARING.includes(word))))
      return skip(this.model, "These constraints are not checked", words.join(" "));

    const label = colon < 0 ? undefined : this.named();
    if (label) {
      this.place(label);
      scanner.expect(":");
    }
    if (isEvent) return readEvent(this, label ?? this.unnamed("_E"));
    if (reacts) return readReaction(this, label ?? this.unnamed("_J"));
    if (body[0] === "0" && body[1] === "=") return this.#algebraicRule(label ?? this.unnamed("_alg"));
    if (body[1] === "(") return this.#submodule(label ?? this.unnamed("_sys"));
    if (!assigns && body.includes("-")) return this.#interaction(label);
    if (label) throw scanner.expected("a reaction, an event or a submodule");
    return readDescription(this, words) ? undefined : this.#definition(this.named(), true);
  }

  /** What follows a name: `in`, `has`, `is`, a value or a rule. */
  #definition(entity: Entity, standsAlone: boolean): Entity {
    const { scanner, model } = this;
    const [start, at] = [scanner.next, scanner.peek().offset];
    this.place(entity);
    if (scanner.accept("has")) entity.unit = this.#unitName();
    if (standsAlone && scanner.accept("is")) {
      if (scanner.peek().kind === "text") entity.label = scanner.take().text;
      else model.unite(entity, this.named(), at);
    }
    if (standsAlone && (scanner.sees("/") || (scanner.sees("*") && this.#ahead().includes("is"))))
      throw scanner.error("Conversion factors between modules are not supported");
    const isRate = scanner.accept("'");
    if (isRate && !scanner.sees("=")) throw scanner.expected('"="');
    const sign = scanner.accept("=", ":=");
    if (!sign && standsAlone && scanner.next === start) throw scanner.expected(`"=" or "->" after ${entity.name}`);
    if (!sign) return entity;
    const formula = scanner.ends() ? undefined : this.formula();
    if (isRate) entity.rate = formula;
    else if (sign === ":=" && entity.kind !== "reaction") entity.rule = formula;
    else if (formula && entity.rule) throw scanner.error(`${entity.name} has a rule, so it takes no initial value`, at);
    else entity.value = formula;
    if (entity.rate && entity.rule) throw scanner.error(`${entity.name} has both an assignment and a rate rule`, at);
    if (sign === "=" && !isRate && formula?.kind === "number") entity.unit = formula.unit ?? entity.unit;
    this.place(entity);
    return entity;
  }

  #declarations(): Entity {
    const { scanner } = this;
    const words = new Set<string>();
    while (QUALIFIERS.has(scanner.peek().text)) words.add(scanner.take().text);
    const declared = (["species", "compartment", "reaction"] as const).find((kind) => words.has(kind));
    for (;;) {
      const isFixed = scanner.sees("$");
      const entity = this.named(words.has("substanceOnly") ? "species" : declared);
      if (words.has("const") || words.has("var")) entity.constant = isFixed || words.has("const");
      if (words.has("substanceOnly")) entity.substanceOnly = true;
      this.#definition(entity, false);
      if (!scanner.accept(",")) return entity;
    }
  }

  /** `has` takes a name or a whole formula of units. */
  #unitName(name?: string): string {
    const unit = readFormula(this.scanner, (part) => part);
    if (unit.kind === "name" && !name) return unit.name;
    const given = name ?? `unit_${this.model.units.size}`;
    this.model.units.set(given, unit);
    return given;
  }

  #unit(): undefined {
    const { scanner } = this;
    scanner.take();
    const name = scanner.name();
    if (scanner.accept("=")) this.#unitName(name);
  }

  #delete(): undefined {
    const { scanner, model } = this;
    scanner.take();
    do {
      const at = scanner.peek().offset;
      const { name, kind } = this.named();
      if (kind !== "reaction" && kind !== "event" && kind !== "algebraic rule")
        throw scanner.error(`delete is supported for reactions, events and algebraic rules, but not for ${name}`, at);
      model.entities.delete(name);
    } while (scanner.accept(","));
  }

  #algebraicRule({ name, at }: Entity): Entity {
    this.scanner.next += 2;
    return Object.assign(this.model.entity(name, at, "algebraic rule"), { value: this.formula() });
  }

  #submodule(label: Entity): undefined {
    const { scanner, model } = this;
    const at = scanner.peek().offset;
    if (label.kind) throw scanner.error(`The name ${label.name} is taken`, at);
    label.kind = "submodule";
    const name = scanner.name();
    const inner = this.modules.include(name, `${label.name}.`, at);
    for (const [i, outer] of scanner
      .bracketed(() => (scanner.seesName() || scanner.sees("$") ? this.named() : this.formula()))
      .entries()) {
      if (i >= inner.length) throw scanner.error(`The model ${name} has no place for argument ${i + 1}`, at);
      const entity = model.entity(inner[i], at);
      if (outer.kind === "number") Object.assign(entity, { value: outer, rule: undefined });
      else if ("name" in outer && model.find(outer.name)) model.unite(entity, model.entity(outer.name), at);
      else throw scanner.error("The argument of a model must be a name or a number", outer.at);
    }
    this.place(label);
    if (scanner.accept(",")) throw scanner.error("timeconv and extentconv are not supported");
  }

  /** `S -| J`, `S -o J` or `S -( J`, which only names a modifier. */
  #interaction(label: Entity | undefined): undefined {
    const { scanner } = this;
    if (label) this.model.entities.delete(label.name);
    const species = [this.named().name];
    while (scanner.accept("+")) species.push(this.named().name);
    scanner.expect("-");
    if (!scanner.accept("|", "o", "(")) throw scanner.expected('the arrow "->"');
    const target = this.named();
    target.modifiers = [...(target.modifiers ?? []), ...species];
  }
}
