import type { XmlElement } from "../xml.ts";
import { solvedIn } from "./algebraic.ts";
import { isBuiltInFunction, partsOf, type Term } from "./formula.ts";
import type { AntimonyEvent, Entity, Participant } from "./model.ts";
import { type Part, SbmlParts } from "./sbml-parts.ts";
import { type Factor, product, Units } from "./units.ts";
import { BASE_UNITS, MODEL_UNITS } from "./vocabulary.ts";

const numberIn = (term: Term | undefined) => (term?.kind === "number" ? term.value : undefined);

/** The SBML that a flattened model stands for. */
export class SbmlDocument extends SbmlParts {
  /** The compartment of size 1 for the species that are in no other. */
  readonly everywhere = this.names.fresh("everywhere");
  readonly #units = new Units(this.model);
  readonly #definitions = new Map<string, readonly Factor[]>();
  readonly #initialAssignments: Part[] = [];
  readonly #reacting = new Map<Entity | undefined, string | undefined>();
  readonly #setByEvents = new Set(
    this.#all("event").flatMap(({ event }) => event?.assignments.map(([name]) => this.model.find(name)) ?? []),
  );

  #all(...kinds: Entity["kind"][]): Entity[] {
    return [...this.model.entities.values()].filter(({ kind }) => kinds.includes(kind));
  }

  root(): XmlElement {
    const { model } = this;
    for (const { reaction, compartment } of this.#all("reaction"))
      for (const { species } of [...(reaction?.reactants ?? []), ...(reaction?.products ?? [])])
        this.#reacting.set(model.find(species), compartment ?? this.#reacting.get(model.find(species)));
    const solved = solvedIn(model, new Set(this.#reacting.keys()), this.#setByEvents);
    // Before time 0, `delay` follows the initial value of what is not constant.
    const isVariable = ({ constant, value }: Entity) =>
      constant === false &&
      value !== undefined &&
      partsOf(value).some((part) => part.kind === "builtIn" && part.name === "time");
    const isConstant = (entity: Entity) =>
      !entity.rule && !entity.rate && !this.#setByEvents.has(entity) && !solved.has(entity) && !isVariable(entity);
    const valued = (name: string, entity: Entity, attribute: string) => {
      const attributes = { ...this.#identity(entity), units: this.#unit(entity.unit), constant: isConstant(entity) };
      return this.element(name, entity.at, { ...attributes, [attribute]: this.#start(entity) });
    };
    const quantities = this.#all(undefined, "species", "compartment");
    const rule = (name: string, entity: Entity, term?: Term) =>
      this.holding(name, term, { variable: this.id(entity.name) });
    const lists = [
      this.list(
        "FunctionDefinitions",
        this.#all("function").map((each) => this.#function(each)),
      ),
      this.list("Compartments", [
        this.element("compartment", 0, { id: this.everywhere, size: 1, constant: true }),
        ...this.#all("compartment").map((each) => valued("compartment", each, "size")),
      ]),
      this.list(
        "Species",
        this.#all("species").map((each) => this.#species(each, isConstant(each))),
      ),
      this.list(
        "Parameters",
        this.#all(undefined).map((each) => valued("parameter", each, "value")),
      ),
      this.list("InitialAssignments", this.#initialAssignments),
      this.list("Rules", [
        ...quantities.flatMap((each) => [rule("assignmentRule", each, each.rule), rule("rateRule", each, each.rate)]),
        ...this.#all("algebraic rule").map((each) => this.holding("algebraicRule", each.value, this.#identity(each))),
      ]),
      this.list(
        "Reactions",
        this.#all("reaction").map((each) => this.#reaction(each)),
      ),
      this.list(
        "Events",
        this.#all("event").map((each) => each.event && this.#event(each, each.event)),
      ),
    ];
    const units = [...MODEL_UNITS].map(([name, attribute]) => [
      attribute,
      model.units.has(name) ? this.#unit(name) : undefined,
    ]);
    const definitions = [...this.#definitions].map(([id, factors]) =>
      this.element("unitDefinition", 0, { id }, [
        this.list(
          "Units",
          factors.map((each) => this.element("unit", 0, { ...each, scale: 0 })),
        ),
      ]),
    );
    const { name, label, conversionFactor: factor } = model.self;
    const attributes = {
      id: name || undefined,
      name: label,
      conversionFactor: factor && this.id(factor),
      ...Object.fromEntries(units),
    };
    const whole = this.element("model", model.self.at, attributes, [
      this.list("UnitDefinitions", definitions),
      ...lists,
    ]);
    return this.element("sbml", 0, { level: 3, version: 2 }, [whole]);
  }

  #identity({ name, label, sbo }: Entity) {
    return { id: this.id(name), name: label, sboTerm: sbo };
  }

  #unit(
    name: string | undefined,
    factors = name === undefined ? undefined : this.#units.factorsOf(name),
  ): string | undefined {
    const id = name && this.#units.nameOf(name);
    if (id && !BASE_UNITS.has(id)) this.#definitions.set(id, factors ?? []);
    return id;
  }

  /** The initial value, if it is a number. A formula becomes an initial assignment. */
  #start({ name, value, rule }: Entity): number | undefined {
    if (rule) return undefined;
    if (numberIn(value) === undefined)
      this.#initialAssignments.push(this.holding("initialAssignment", value, { symbol: this.id(name) }));
    return numberIn(value);
  }

  #function(entity: Entity): Part {
    if (isBuiltInFunction(entity.name))
      throw this.model.scanner.error(`The function ${entity.name} is built in`, entity.at);
    return this.holding("functionDefinition", entity.value, this.#identity(entity), entity.parameters);
  }

  #compartmentOf(entity: Entity): Entity | undefined {
    let found = entity.compartment ?? this.#reacting.get(entity);
    for (let end = entity.name.lastIndexOf("."); !found && end > 0; end = entity.name.lastIndexOf(".", end - 1))
      found = this.model.find(entity.name.slice(0, end))?.compartment;
    return found === undefined ? undefined : this.model.find(found);
  }

  /** A species has the unit of its concentration, unless it is `substanceOnly`. */
  #substanceUnit({ unit, substanceOnly }: Entity, compartment: Entity | undefined): string | undefined {
    if (!unit || substanceOnly) return this.#unit(unit);
    const size = compartment?.unit ?? (this.model.units.has("volume") ? "volume" : "litre");
    const [own, other] = [unit, size].map((name) => this.#units.factorsOf(name));
    const factors = own && other && product(...own, ...other);
    const same = [...this.model.units.keys(), ...BASE_UNITS].find(
      (name) => factors && JSON.stringify(this.#units.factorsOf(name)) === JSON.stringify(factors),
    );
    return this.#unit(same ?? `${unit}_${size}`, factors);
  }

  #species(entity: Entity, isConstant: boolean): Part {
    const { name, at, value, substanceOnly = false, constant = false, conversionFactor } = entity;
    if ((entity.rule || entity.rate) && !constant && this.#reacting.has(entity))
      throw this.model.scanner.error(
        `${name} is changed by a rule and by a reaction. Write $${name} to leave it to the rule`,
        (entity.rule ?? entity.rate)?.at,
      );
    const compartment = this.#compartmentOf(entity);
    const countsAmount = substanceOnly || !compartment;
    // `3/C` gives a concentration by its amount, and `3*C` an amount by its concentration.
    const [given, size, more] =
      value?.kind === "call" && value.name === (countsAmount ? "times" : "divide") ? value.args : [];
    const isOther =
      compartment &&
      !more &&
      size?.kind === "name" &&
      this.model.find(size.name) === compartment &&
      given.kind === "number";
    return this.element("species", at, {
      ...this.#identity(entity),
      compartment: compartment ? this.id(compartment.name) : this.everywhere,
      [countsAmount === !isOther ? "initialAmount" : "initialConcentration"]: isOther
        ? numberIn(given)
        : value || entity.rule
          ? this.#start(entity)
          : 0,
      substanceUnits: this.#substanceUnit(entity, compartment),
      hasOnlySubstanceUnits: countsAmount,
      boundaryCondition: constant,
      constant: isConstant && (constant || !this.#reacting.has(entity)),
      conversionFactor: conversionFactor && this.id(conversionFactor),
    });
  }

  #reaction(entity: Entity): Part {
    const { at, reaction, modifiers = [] } = entity;
    const law = entity.rule ?? entity.value;
    const side = (what: string, participants: readonly Participant[] = []) =>
      this.list(
        what,
        participants.map(({ species, count }) =>
          this.element("speciesReference", count.at, { species: this.id(species), stoichiometry: numberIn(count) }, [
            count.kind !== "number" && this.holding("stoichiometryMath", count),
          ]),
        ),
      );
    // People write `->` for every reaction. One whose law subtracts nothing does not run backwards.
    const subtracts =
      law &&
      partsOf(law).some(
        (part) => part.kind === "call" && (/^(minus|ln|log)/.test(part.name) || !isBuiltInFunction(part.name)),
      );
    const influences = modifiers.filter((name) => this.model.find(name)?.kind === "species");
    return this.element(
      "reaction",
      at,
      { ...this.#identity(entity), reversible: Boolean(reaction?.reversible && subtracts) },
      [
        side("Reactants", reaction?.reactants),
        side("Products", reaction?.products),
        this.list(
          "Modifiers",
          influences.map((name) => this.element("modifierSpeciesReference", at, { species: this.id(name) })),
        ),
        this.holding("kineticLaw", law),
      ],
    );
  }

  #event(entity: Entity, { trigger, delay, priority, flags, assignments }: AntimonyEvent): Part {
    const flag = (name: string) => flags.get(name) ?? true;
    return this.element(
      "event",
      entity.at,
      { ...this.#identity(entity), useValuesFromTriggerTime: flag("fromTrigger") },
      [
        this.holding("trigger", trigger, { initialValue: flag("t0"), persistent: flag("persistent") }),
        this.holding("delay", delay),
        this.holding("priority", priority),
        this.list(
          "EventAssignments",
          assignments.map(([name, value]) =>
            this.holding("eventAssignment", value, { variable: this.id(name, value.at) }),
          ),
        ),
      ],
    );
  }
}
