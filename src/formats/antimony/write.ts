import { lossOf } from "../../engine/convert/losses.ts";
import { type Net, namesOf } from "../../engine/net/net.ts";
import type { Values } from "../../engine/net/values.ts";
import type { Written } from "../model-file.ts";
import { Names } from "../sbml/names.ts";
import { writeSbml } from "../sbml/write.ts";
import { child, children, parseXml, type XmlElement } from "../xml.ts";
import { isReserved } from "./vocabulary.ts";
import { get, idOf, is, members } from "./write-elements.ts";
import { writeFormula } from "./write-math.ts";
import { unitLines } from "./write-units.ts";

const oneLine = (text: string) => text.replace(/\s+/g, " ").trim();
const section = (title: string, lines: readonly string[]) =>
  lines.length > 0 ? [[`// ${title}`, ...lines].map((line) => `  ${line}\n`).join("")] : [];

class AntimonyWriter {
  readonly names: Names;
  readonly #quantities: readonly XmlElement[];
  readonly #fillers: ReadonlySet<string>;
  /** Antimony has no local parameters, so they get their reaction's name in front. */
  readonly #locals = new Map<XmlElement, string>();
  readonly #counts: readonly XmlElement[];
  readonly #described: readonly XmlElement[];

  /** `own` are the net's names. A compartment that only SBML has needed is left out. */
  constructor(
    private readonly model: XmlElement,
    own: ReadonlySet<string>,
  ) {
    const all = (...lists: string[]) => lists.flatMap((list) => members(model, list));
    const isFiller = (each: XmlElement) =>
      each.name === "compartment" &&
      !own.has(idOf(each)) &&
      get(each, "size") === "1" &&
      is(each, "constant") &&
      !get(each, "name");
    this.#fillers = new Set(all("Compartments").filter(isFiller).map(idOf));
    this.#quantities = all("Compartments", "Species", "Parameters").filter((each) => !isFiller(each));
    this.#counts = all("Reactions")
      .flatMap((each) => [...members(each, "Reactants"), ...members(each, "Products")])
      .filter(idOf);
    this.#described = [...this.#quantities, ...all("Reactions", "Events")].filter(idOf);
    const named = [model, ...this.#described, ...this.#counts, ...all("FunctionDefinitions", "Rules")].filter(idOf);
    this.names = new Names(named.map(idOf), (id) => !isReserved(id));
    for (const reaction of all("Reactions"))
      for (const local of members(child(reaction, "kineticLaw"), "LocalParameters"))
        this.#locals.set(local, this.names.fresh(`${idOf(reaction)}_${idOf(local)}`));
    this.#quantities = [...this.#quantities, ...this.#locals.keys()];
  }

  #name = (element: XmlElement, attribute = "id") =>
    this.#locals.get(element) ?? this.names.of(get(element, attribute) ?? "");
  #label = (element: XmlElement) => (idOf(element) ? `${this.#name(element)}: ` : "");

  #formula(holder: XmlElement | undefined): string {
    const locals = new Map(members(holder, "LocalParameters").map((each) => [idOf(each), this.#name(each)]));
    const math = child(holder, "math");
    return math ? writeFormula(math, (id) => locals.get(id) ?? this.names.of(id)) : "";
  }

  #function(definition: XmlElement): string {
    const lambda = child(definition, "math", "lambda") as XmlElement;
    const parameters = children(lambda, "bvar", "ci").map(({ text }) => text);
    const local = new Map(parameters.map((id) => [id, isReserved(id) ? this.names.fresh(id) : id]));
    const body = writeFormula(lambda.children.at(-1) as XmlElement, (id) => local.get(id) ?? this.names.of(id));
    return `function ${this.#name(definition)}(${[...local.values()].join(", ")})\n  ${body}\nend\n\n`;
  }

  #declaration(quantity: XmlElement): string[] {
    const name = this.#name(quantity);
    if (quantity.name === "species") {
      const fixed = is(quantity, "boundaryCondition") || is(quantity, "constant") ? "$" : "";
      const counted = is(quantity, "hasOnlySubstanceUnits") ? "substanceOnly " : "";
      if (this.#fillers.has(get(quantity, "compartment") ?? ""))
        return [`${get(quantity, "substanceUnits") ? counted : ""}species ${fixed}${name};`];
      return [`${counted}species ${fixed}${name} in ${this.#name(quantity, "compartment")};`];
    }
    // Only these words tell what an algebraic rule determines.
    const constancy = get(quantity, "constant") !== "false" ? "const" : "var";
    if (quantity.name === "compartment") return [`${constancy} compartment ${name};`];
    return constancy === "var" || child(this.model, "listOfRules", "algebraicRule") ? [`${constancy} ${name};`] : [];
  }

  #reaction(reaction: XmlElement): string {
    const side = (list: string) =>
      members(reaction, list).map((each) => {
        const count = idOf(each) ? this.#name(each) : (get(each, "stoichiometry") ?? "1");
        return `${count === "1" ? "" : `${count} `}${this.#name(each, "species")}`;
      });
    const arrow = is(reaction, "reversible") ? "->" : "=>";
    const equation = [side("Reactants").join(" + "), arrow, side("Products").join(" + ")].join(" ").trimStart();
    return `${this.#label(reaction)}${equation}; ${this.#formula(child(reaction, "kineticLaw"))};`;
  }

  #rule(rule: XmlElement): string {
    if (rule.name === "algebraicRule") return `${this.#label(rule)}0 = ${this.#formula(rule)};`;
    return `${this.#name(rule, "variable")}${rule.name === "rateRule" ? "' =" : " :="} ${this.#formula(rule)};`;
  }

  #event(event: XmlElement): string {
    const [trigger, delay, priority] = ["trigger", "delay", "priority"].map((name) => child(event, name));
    const options = [
      `at ${delay ? `(${this.#formula(delay)}) after ` : ""}(${this.#formula(trigger)})`,
      priority && `priority = ${this.#formula(priority)}`,
      !is(trigger, "initialValue") && "t0 = false",
      !is(trigger, "persistent") && "persistent = false",
      !is(event, "useValuesFromTriggerTime") && "fromTrigger = false",
    ];
    const assignments = members(event, "EventAssignments").map(
      (each) => `${this.#name(each, "variable")} = ${this.#formula(each)}`,
    );
    return `${this.#label(event)}${options.filter(Boolean).join(", ")}: ${assignments.join(", ")};`;
  }

  #values(): string[] {
    const { model } = this;
    const assigned = new Map(members(model, "InitialAssignments").map((each) => [get(each, "symbol"), each]));
    const ruled = new Set(children(model, "listOfRules", "assignmentRule").map((rule) => get(rule, "variable")));
    return [...this.#quantities, ...this.#counts].flatMap((each) => {
      const attribute = ["value", "size", "stoichiometry", "initialAmount", "initialConcentration"].find((name) =>
        get(each, name),
      );
      const other = is(each, "hasOnlySubstanceUnits")
        ? attribute === "initialConcentration" && "*"
        : attribute === "initialAmount" && "/";
      const given = attribute && get(each, attribute) + (other ? other + this.#name(each, "compartment") : "");
      const value = (!this.#locals.has(each) && this.#formula(assigned.get(idOf(each)))) || given;
      return value && (this.#locals.has(each) || !ruled.has(idOf(each))) ? `${this.#name(each)} = ${value};` : [];
    });
  }

  #labels(elements: readonly XmlElement[]): string[] {
    return elements.flatMap((each) => {
      const [label, sbo] = [get(each, "name"), each === this.model ? undefined : get(each, "sboTerm")];
      return [
        ...(label ? [`${this.#name(each)} is "${oneLine(label).replaceAll('"', "'").replaceAll("\\", "/")}";`] : []),
        ...(sbo ? [`${this.#name(each)}.sboTerm = ${Number(sbo.replace(/\D/g, ""))};`] : []),
      ];
    });
  }

  write(): Written {
    const { model } = this;
    const body = [
      ...section(
        "Declarations",
        this.#quantities.flatMap((each) => this.#declaration(each)),
      ),
      ...section(
        "Reactions",
        members(model, "Reactions").map((each) => this.#reaction(each)),
      ),
      ...section(
        "Rules",
        members(model, "Rules").map((each) => this.#rule(each)),
      ),
      ...section(
        "Events",
        members(model, "Events").map((each) => this.#event(each)),
      ),
      ...section("Values", this.#values()),
      ...section(
        "Conversion factors",
        [model, ...members(model, "Species")].flatMap((each) =>
          get(each, "conversionFactor")
            ? `${each === model ? "model" : this.#name(each)}.conversionFactor = ${this.#name(each, "conversionFactor")};`
            : [],
        ),
      ),
      ...section("Units", unitLines(model, this.#quantities, this.names, this.#name)),
      ...section("Display names", this.#labels([...this.#described, ...this.#locals.keys()])),
    ];
    const functions = members(model, "FunctionDefinitions").map((each) => this.#function(each));
    const title = this.#labels([model]).map((line) => `\n${line}\n`);
    const text = [...functions, `model *${this.#name(model)}()\n`, body.join("\n"), "end\n", ...title].join("");
    const annotated = [model, ...this.#described].filter((each) => child(each, "notes") || child(each, "annotation"));
    const renamed = [...this.names.changed].map(([id, name]) => `${id} as ${name}`);
    const losses = [
      ...lossOf("Antimony reserves these names, so they are written differently", renamed),
      ...lossOf(
        "These of the imported constraints are not written",
        members(model, "Constraints").map((_, i) => `number ${i + 1}`),
      ),
      ...lossOf("Notes and annotations are not written, of", annotated.map(idOf)),
      ...lossOf(
        "Antimony has no fast reactions, so these run at their rates",
        members(model, "Reactions")
          .filter((each) => is(each, "fast"))
          .map(idOf),
      ),
    ];
    return { text, losses };
  }
}

/** Writes Antimony by way of SBML, whose meaning it has. So every rate is written as the whole law. */
export function writeAntimony(net: Net, values?: Values): Written {
  const sbml = writeSbml(net, values, { asImported: true });
  const own = new Set(namesOf([...net.places, ...net.constants, ...net.observers]));
  const { text, losses } = new AntimonyWriter(child(parseXml(sbml.text), "model") as XmlElement, own).write();
  const inherited = sbml.losses.map((loss) => ({ ...loss, message: loss.message.replaceAll("SBML", "Antimony") }));
  return { text, losses: [...inherited, ...losses] };
}
