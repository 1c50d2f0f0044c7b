import { didYouMean } from "../../engine/suggest.ts";
import { readFormula } from "./formula.ts";
import { Model } from "./model.ts";
import { Scanner } from "./scanner.ts";
import { type Modules, Statements } from "./statements.ts";

const MAX_MODULE_DEPTH = 50;

interface Module {
  readonly name: string;
  readonly at: number;
  readonly isMain: boolean;
  readonly parameters: readonly string[];
  /** The index of its first token. */
  readonly start: number;
}

/** Flattens a text: a module's statements are read each time that it is used, with a prefix on their names. */
class Flattener implements Modules {
  readonly model: Model;
  readonly #modules = new Map<string, Module>();
  readonly #used = new Set<string>();
  readonly #underWay: string[] = [];

  constructor(
    private readonly scanner: Scanner,
    taken: ReadonlySet<string>,
  ) {
    this.model = new Model(scanner, taken);
  }

  has(name: string): boolean {
    return this.#modules.has(name);
  }

  include(name: string, prefix: string, at: number): readonly string[] {
    const { scanner } = this;
    const module = this.#modules.get(name);
    if (!module) throw scanner.error(`There is no model ${name} above.${didYouMean(name, this.#modules.keys())}`, at);
    if (this.#underWay.includes(name)) throw scanner.error(`The model ${name} contains itself`, at);
    if (this.#underWay.push(name) > MAX_MODULE_DEPTH)
      throw scanner.error(`Modules are nested more than ${MAX_MODULE_DEPTH} deep`, at);
    this.#used.add(name);
    const resume = scanner.next;
    scanner.next = module.start;
    const statements = new Statements(this.model, this, prefix);
    while (!scanner.accept("end")) statements.read();
    scanner.next = resume;
    this.#underWay.pop();
    return module.parameters.map((parameter) => prefix + parameter);
  }

  /** The model is the one with a star, or else what stands outside any, or else the last. */
  read(): Model {
    const { scanner, model } = this;
    const statements = new Statements(model, this, "");
    while (scanner.peek().kind !== "end") {
      const isHeading = scanner.sees("*", 1) || (scanner.seesName(1) && scanner.peek(2).kind !== "text");
      if (scanner.accept("function")) this.#readFunction();
      else if (isHeading && !scanner.sees(".", 2) && scanner.accept("model", "module")) this.#passModule();
      else if (scanner.sees("end")) throw scanner.error('This "end" closes no model');
      else statements.read();
    }
    const modules = [...this.#modules.values()];
    const bare = [...model.entities.values()].filter(({ kind }) => kind !== "function");
    const main = modules.findLast(({ isMain }) => isMain) ?? (bare.length === 0 ? modules.at(-1) : undefined);
    if (main) {
      for (const { name, at } of bare) {
        model.entities.delete(name);
        model.lose(`What is said outside the model ${main.name} is no part of it`, name, at);
      }
      model.self = { name: main.name, at: main.at, label: statements.moduleLabels.get(main.name) };
      this.include(main.name, "", main.at);
    }
    for (const { name, at } of modules.filter(({ name }) => !this.#used.has(name)))
      model.lose(`The model is ${main?.name ?? "what stands outside any module"}, which does not use`, name, at);
    return model;
  }

  #passModule(): void {
    const { scanner } = this;
    const isMain = scanner.accept("*") !== undefined;
    const at = scanner.peek().offset;
    const name = scanner.name();
    if (this.has(name)) throw scanner.error(`There are two models called ${name}`, at);
    const parameter = () => {
      scanner.accept("$");
      return scanner.name();
    };
    const parameters = scanner.sees("(") ? scanner.bracketed(parameter) : [];
    this.#modules.set(name, { name, at, isMain, parameters, start: scanner.next });
    while (!scanner.accept("end")) {
      if (scanner.sees("function")) throw scanner.error("A function must be defined outside the model");
      if (scanner.take().kind === "end") throw scanner.error(`The model ${name} has no "end"`, at);
    }
  }

  #readFunction(): void {
    const { scanner } = this;
    const at = scanner.peek().offset;
    const entity = this.model.entity(scanner.name(), at, "function");
    if (entity.value) throw scanner.error(`There are two functions called ${entity.name}`, at);
    const parameters = scanner.bracketed(() => scanner.name());
    scanner.skipLineEnds();
    entity.parameters = parameters;
    entity.value = readFormula(scanner, (name, at) => {
      if (parameters.includes(name)) return name;
      throw scanner.error(`${name} is not an argument of the function ${entity.name}`, at);
    });
    while (scanner.accept(";", "\n"));
    scanner.expect("end");
  }
}

export const flatten = (text: string, taken: ReadonlySet<string>): Model =>
  new Flattener(new Scanner(text), taken).read();
