import { LossList } from "../loss-list.ts";
import type { Term } from "./formula.ts";
import type { Scanner } from "./scanner.ts";
import { VALUES } from "./vocabulary.ts";

export interface Participant {
  readonly species: string;
  readonly count: Term;
}

export interface Reaction {
  readonly reversible: boolean;
  readonly reactants: readonly Participant[];
  readonly products: readonly Participant[];
}

export interface AntimonyEvent {
  readonly trigger: Term;
  readonly delay?: Term;
  readonly priority?: Term;
  /** `t0`, `persistent` and `fromTrigger`, where they are given. */
  readonly flags: ReadonlyMap<string, boolean>;
  readonly assignments: readonly (readonly [variable: string, value: Term])[];
}

/** Whatever has a name. One of no kind is a parameter. */
export interface Entity {
  /** With the submodules that it is in: `A.B.x`. */
  readonly name: string;
  readonly at: number;
  kind?: "species" | "compartment" | "reaction" | "event" | "algebraic rule" | "submodule" | "function";
  constant?: boolean;
  substanceOnly?: boolean;
  compartment?: string;
  /** The initial value, a reaction's law, or the body of a function or an algebraic rule. */
  value?: Term;
  rule?: Term;
  rate?: Term;
  reaction?: Reaction;
  modifiers?: readonly string[];
  event?: AntimonyEvent;
  parameters?: readonly string[];
  conversionFactor?: string;
  unit?: string;
  label?: string;
  comment?: string;
  sbo?: string;
}

/** The reader of one module's statements, for the readers of their parts. */
export interface StatementReader {
  readonly scanner: Scanner;
  readonly model: Model;
  /** What the module's names start with. */
  readonly prefix: string;
  readonly modules: { has(name: string): boolean };
  readonly moduleLabels: Map<string, string>;
  formula(): Term;
  entity(name: string, at: number): Entity;
  named(): Entity;
  place(entity: Entity): void;
}

const withArticle = (noun: string) => `${/^[ae]/.test(noun) ? "an" : "a"} ${noun}`;

/** What the statements of a model and its submodules have said. */
export class Model {
  readonly entities = new Map<string, Entity>();
  readonly units = new Map<string, Term>();
  readonly losses = new LossList();
  /** The model as a whole. */
  self: Entity = { name: "", at: 0 };
  /** What `is` has made of a name. */
  readonly #same = new Map<string, string>();
  readonly #unnamed = new Map<string, number>();

  constructor(
    readonly scanner: Scanner,
    private readonly taken: ReadonlySet<string>,
  ) {}

  #final(name: string): string {
    const passed: string[] = [];
    let final = name;
    for (let next = this.#same.get(final); next !== undefined; next = this.#same.get(final)) {
      passed.push(final);
      final = next;
    }
    for (const each of passed) this.#same.set(each, final);
    return final;
  }

  find(name: string): Entity | undefined {
    return this.entities.get(this.#final(name));
  }

  /** Naming something is enough to declare it. */
  entity(name: string, at = this.scanner.peek().offset, kind?: Entity["kind"]): Entity {
    if (VALUES.has(name)) throw this.scanner.error(`${name} is built in, and cannot be declared or set`, at);
    const entity = this.find(name) ?? { name, at };
    this.entities.set(entity.name, entity);
    if (kind && entity.kind && entity.kind !== kind)
      throw this.scanner.error(`${name} is ${withArticle(entity.kind)}, so it cannot be ${withArticle(kind)}`, at);
    if (kind) entity.kind = kind;
    return entity;
  }

  /** `_J0`, `_J1` and so on, as Antimony calls them. */
  freshName(stem: string): string {
    let count = this.#unnamed.get(stem) ?? 0;
    while (this.find(stem + count) || this.taken.has(stem + count)) count++;
    this.#unnamed.set(stem, count + 1);
    return stem + count;
  }

  /** `from is to`. What is said of `to` comes first. */
  unite(from: Entity, to: Entity, at: number): void {
    if (from === to) return;
    this.entity(to.name, at, from.kind);
    const inherited = to.value || to.rule ? { ...from, value: undefined, rule: undefined } : from;
    const own = Object.entries(to).filter(([, value]) => value !== undefined);
    Object.assign(to, inherited, Object.fromEntries(own));
    this.entities.delete(from.name);
    this.#same.set(from.name, to.name);
  }

  lose(message: string, name: string, at: number): void {
    this.losses.add(this.scanner.positionOf(at), message, name);
  }
}
