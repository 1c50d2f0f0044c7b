import { type Expr, visit } from "../expr/expr.ts";
import { snapToWhole } from "../expr/maths.ts";
import { parseFormula } from "../expr/parse.ts";
import { drawnConstants, evaluateConstants } from "../net/constants.ts";
import { drawsWeight } from "../net/drawn.ts";
import { arcsByTransition, type ColourFunction, type Net } from "../net/net.ts";
import { arcSubject } from "../net/structure.ts";
import type { Values } from "../net/values.ts";
import { describeSubject, InputError, type Problem, type Subject, within } from "../problem.ts";
import { shapingValues } from "./bindings.ts";
import { Budget } from "./budget.ts";
import { isTerm, Params } from "./counts.ts";
import type { Declarations } from "./declarations.ts";
import { type Domain, variablesFrom } from "./domain.ts";
import { conform, typed } from "./expressions.ts";
import { readMarking } from "./markings.ts";
import { isMultiset, type Multiset, readMultiset, summandsOf } from "./multisets.ts";
import { NetDeclarations } from "./net-declarations.ts";
import { fixedScope } from "./scope.ts";
import { parseSet } from "./syntax.ts";
import { isConstant, type Term, variable } from "./terms.ts";
import { type Attempt, type Inscription, isArc, readTransition, withoutColours } from "./transitions.ts";
import { colourOf, type Typed } from "./typed.ts";

/** Given each count, rate and condition without its colour parts, checks the names that remain and puts in constants. */
export type FormulaCheck = (formula: Expr, mayDraw?: boolean) => Expr;

/** Checking never unfolds; this bounds the few sets that it must list, such as a union's members. */
const CHECK_LIMIT = 1_000_000;

export function orElse<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

class Checker {
  readonly problems = new Map<string, Problem>();
  readonly declarations: Declarations;
  /** False if a constant is faulty, so that the sets' sizes mean nothing. */
  private readonly sized: boolean;

  constructor(
    private readonly net: Net,
    private readonly values: Values,
    private readonly checkFormula?: FormulaCheck,
  ) {
    const constants = orElse(() => evaluateConstants(net, values));
    this.sized = constants !== undefined;
    this.declarations = new NetDeclarations(
      net,
      shapingValues(constants, drawnConstants(net, values)),
      new Budget(CHECK_LIMIT),
    );
  }

  private note(severity: Problem["severity"], subject: Subject, field: string, text: string, offset?: number): void {
    const message = `${describeSubject(subject)}: ${text}`;
    this.problems.set(message, { severity, message, subject, field, offset });
  }

  private readonly attempt: Attempt = (subject, field, work) => {
    this.declarations.warn = (at, message) => this.note("warning", subject, field, message, at);
    try {
      return within(subject, field, work);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // A faulty declaration is met wherever it is used, and reported once.
      this.problems.set(error.message, error.problem);
      return undefined;
    }
  };

  private checkNames(type: "colourSet" | "variable" | "colourFunction", items: readonly { name: string }[]): void {
    const seen = new Set<string>();
    for (const { name } of items) {
      if (seen.has(name)) this.note("error", { type, name }, "name", "it is declared twice");
      seen.add(name);
      if (type !== "variable") continue;
      const { constants, words } = this.declarations;
      const hidden = constants.has(name) ? "constant" : words.has(name) ? "colour" : undefined;
      if (hidden) this.note("warning", { type, name }, "name", `it hides the ${hidden} ${name} in colour expressions`);
    }
  }

  private checkFunction(declared: ColourFunction): void {
    const { declarations } = this;
    declarations.checkSignature(declared);
    const parameters = declared.parameters.map(({ name, colourSet }): [string, Typed] => {
      const kind = declarations.primitive(colourSet);
      if (kind) return [name, { kind, term: variable(0) }];
      const domain = declarations.domain(colourSet);
      return [name, colourOf(domain, variablesFrom(0, domain))];
    });
    const scope = fixedScope(declarations, parameters);
    const body = declarations.parse(declared.body);
    declarations.entering(declared, () => {
      if (!isMultiset(body)) conform(typed(body, scope), declared.returns, body.at, scope);
      else if (!declarations.primitive(declared.returns)) {
        readMultiset(body, declarations.domain(declared.returns), { scope, params: new Params(), discrete: true });
      }
    });
  }

  private checkFormulas(formulas: readonly Expr[], subject: Subject, field: string, mayDraw = true): void {
    for (const formula of formulas) {
      this.attempt(subject, field, () => this.checkFormula?.(withoutColours(formula), mayDraw));
    }
  }

  private checkMultiset(multiset: Multiset, domain: Domain, subject: Subject, field: string, mayDraw = true): void {
    const isAssigned = subject.type === "arc" && subject.kind === "assign";
    for (const { colour, count, predicate, at } of summandsOf(multiset)) {
      if (!isTerm(count)) this.checkFormulas([count], subject, field, mayDraw);
      else if (count.op === "const" && !(count.value >= 0) && field === "weight" && !isAssigned) {
        this.note("warning", subject, field, `a count is ${count.value}`, at);
      }
      const isWanted = isConstant(predicate, 1) && !(isTerm(count) && isConstant(count, 0));
      const leaves = colour.filter((part): part is Term => "op" in part && part.op === "const");
      if (!this.sized || !isWanted || leaves.length < domain.leaves.length) continue;
      if (this.attempt(subject, field, () => isConstant(domain.contains(leaves), 0))) {
        this.note("warning", subject, field, `a colour lies outside ${domain.name}, so its term has no effect`, at);
      }
    }
  }

  /** Fractions in several terms might add up to whole tokens, so only a lone one is surely wrong. */
  private checkWholeWeight({ source, place, multiset }: Inscription): void {
    if (!isArc(source) || !["input", "output", "assign"].includes(source.kind) || place.kind !== "discrete") return;
    const summands = summandsOf(multiset);
    for (const { count, at } of summands) {
      const known = isTerm(count) ? count : orElse(() => this.checkFormula?.(count));
      if (!known || !("value" in known) || Number.isInteger(snapToWhole(known.value))) continue;
      const text = `a count is ${known.value}, but a discrete place holds whole numbers`;
      this.note(summands.length > 1 ? "warning" : "error", arcSubject(source), "weight", text, at);
    }
  }

  private checkDeclarations(): void {
    const { declarations } = this;
    const { sets = [], variables = [], functions = [] } = this.net.colours ?? {};
    this.checkNames("colourSet", sets);
    this.checkNames("variable", variables);
    this.checkNames("colourFunction", functions);
    for (const { name, definition, type } of sets) {
      const subject: Subject = { type: "colourSet", name };
      this.attempt(subject, "definition", () => {
        const { kind } = parseSet(definition, type === "index", declarations.warn);
        const [leaf] = declarations.domain(name).leaves;
        if (kind === "items" && this.sized && leaf.size === 0)
          this.note("warning", subject, "definition", "it has no colours");
      });
    }
    for (const { name } of variables)
      this.attempt({ type: "variable", name }, "colourSet", () => declarations.variableDomain(name));
    for (const declared of functions) {
      this.attempt({ type: "colourFunction", name: declared.name }, "body", () => this.checkFunction(declared));
    }
  }

  run(): this {
    const { net, declarations } = this;
    this.checkDeclarations();
    for (const place of net.places) {
      const subject: Subject = { type: "place", name: place.name };
      const marking = this.attempt(subject, "marking", () => readMarking(place, declarations));
      if (marking) this.checkMultiset(marking.multiset, marking.domain, subject, "marking");
    }
    const arcsOf = arcsByTransition(net);
    for (const transition of net.transitions) {
      const { name } = transition;
      const arcs = arcsOf.get(name)?.filter(({ place }) => declarations.places.has(place)) ?? [];
      const replaced = this.values.rates?.filter((entry) => entry.transition === name).map(({ rate }) => rate) ?? [];
      const rates = [...transition.rates, ...replaced].filter((rate, set) => set === 0 || rate.trim());
      const template = readTransition(transition, arcs, rates, declarations, this.attempt);
      const { inscriptions, rows, condition, event } = template;
      for (const inscription of inscriptions) {
        const { source, multiset, domain } = inscription;
        this.checkWholeWeight(inscription);
        if (isArc(source))
          this.checkMultiset(multiset, domain, arcSubject(source), "weight", drawsWeight(transition.kind, source.kind));
      }
      const parts = rows.flatMap((row) => row.parts);
      this.checkFormulas(parts, { type: "transition", name }, "rates");
      if (condition) this.checkFormulas([condition], { type: "transition", name }, "condition");
      if (event?.priority) this.checkFormulas([event.priority], { type: "transition", name }, "priority");
    }
    return this;
  }
}

/** The mistakes in a net's colour declarations and inscriptions, each at its position. It does not unfold. */
export function checkColours(net: Net, checkFormula?: FormulaCheck): Problem[] {
  return [...new Checker(net, {}, checkFormula).run().problems.values()];
}

/** The constants that decide what a net unfolds to, with those that they depend on. Any other can change freely. */
export function shapingConstants(net: Net, values: Values = {}): Set<string> {
  if (!net.colours) return new Set();
  const { shaping, constants } = new Checker(net, values).run().declarations;
  const bodies = new Map(net.functions.map(({ name, body }) => [name, [body]]));
  const reached = new Set(shaping);
  for (const name of reached) {
    const formulas = (constants.get(name)?.values ?? bodies.get(name) ?? []).flatMap(
      (text) => orElse(() => parseFormula(text)) ?? [],
    );
    visit(formulas, (part) => {
      if (part.kind === "name" || part.kind === "call") reached.add(part.name);
    });
  }
  return new Set([...reached].filter((name) => constants.has(name)));
}
