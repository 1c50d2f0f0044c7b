import { type Expr, rewrite, ZERO } from "../expr/expr.ts";
import { parseFormula, parseRate } from "../expr/parse.ts";
import { printFormula } from "../expr/print.ts";
import { DECIMAL_POINT_ADVICE } from "../expr/spelling.ts";
import type { FlatEvent } from "../net/flat.ts";
import type { Arc, Place, Transition } from "../net/net.ts";
import { flatEvent } from "../net/plain.ts";
import { arcSubject } from "../net/structure.ts";
import { InputError, type Subject, within } from "../problem.ts";
import { didYouMean } from "../suggest.ts";
import { Params } from "./counts.ts";
import type { Declarations } from "./declarations.ts";
import type { Domain } from "./domain.ts";
import { condition, typed } from "./expressions.ts";
import { EMPTY, type Multiset, readMultiset, single, summandsOf } from "./multisets.ts";
import { numberOf } from "./operators.ts";
import { constraintOf, type FreeVariable, OpenScope } from "./scope.ts";
import { and, or, type Term, TRUE } from "./terms.ts";
import { faultAt } from "./tokens.ts";

/** Instances of a place that a transition touches: those on an arc, or those that a formula names as `P[x+1]`. */
export interface Inscription {
  readonly place: Place;
  readonly domain: Domain;
  readonly multiset: Multiset;
  /** The arc, or the part of a formula that stands for the instances. */
  readonly source: Arc | Expr;
}

export interface RateRow {
  readonly predicate: Term;
  readonly parts: readonly Expr[];
}

/** A checked transition, ready to be instantiated for each binding. */
export interface Template {
  readonly transition: Transition;
  readonly variables: readonly FreeVariable[];
  readonly guard: Term;
  readonly inscriptions: readonly Inscription[];
  readonly params: Params;
  readonly rows: readonly RateRow[];
  readonly condition?: Expr;
  readonly event?: FlatEvent;
}

/** Runs one step of reading a transition. The checker's version notes a fault and goes on. */
export type Attempt = <T>(subject: Subject, field: string, work: () => T) => T | undefined;

export const isArc = (source: Arc | Expr): source is Arc => "transition" in source;

class TransitionReader {
  readonly params = new Params();
  readonly inscriptions: Inscription[] = [];
  readonly scope: OpenScope;

  constructor(private readonly declarations: Declarations) {
    this.scope = new OpenScope(declarations);
  }

  inscribe(source: Arc | Expr, name: string, text: string, start?: number): void {
    const { declarations, scope, params } = this;
    const place = declarations.places.get(name);
    if (!place) {
      const hint = didYouMean(name, [...declarations.places.keys()]);
      throw new InputError(`there is no place ${name}.${hint}`, { offset: start && start - name.length - 1 });
    }
    const domain = declarations.domainOf(place);
    let multiset = EMPTY;
    if (text.trim() !== "") {
      multiset = readMultiset(declarations.parse(text, start), domain, {
        scope,
        params,
        discrete: place.kind === "discrete",
      });
    } else if (domain.isDot) multiset = single([domain], 0);
    else throw faultAt(start ?? 0, `it needs a colour of ${domain.name}, such as a variable, or all`);
    this.inscriptions.push({ place, domain, multiset, source });
  }

  private param(text: string, start: number): Expr {
    const syntax = this.declarations.parse(text, start);
    return this.params.add(numberOf(typed(syntax, this.scope), syntax.at, this.declarations.palette).term);
  }

  /** Replaces whatever depends on the binding alone by a param. */
  formula(expr: Expr): Expr {
    const { variables, functions, constants, places } = this.declarations;
    const inner = (part: Expr): Expr => {
      if (part.kind === "call" && functions.has(part.name)) return this.param(printFormula(part), part.at ?? 0);
      if (part.kind === "call" || part.kind === "op") return { ...part, args: part.args.map(inner) };
      if (part.kind === "colour" && part.place === undefined) return this.param(part.source, part.at);
      if (part.kind === "colour" && part.place) this.inscribe(part, part.place, part.source, part.at);
      if (part.kind !== "name" || constants.has(part.name) || places.has(part.name)) return part;
      return variables.has(part.name) ? this.param(part.name, part.at ?? 0) : part;
    };
    return inner(expr);
  }

  rows(text: string, { kind }: Transition): RateRow[] {
    if (kind === "event" && !text.trim()) return [{ predicate: TRUE, parts: [ZERO] }];
    return parseRate(text).map(({ predicate, parts }) => {
      if (parts.length !== (kind === "scheduled" ? 3 : 1)) {
        const expected = kind === "scheduled" ? "three formulas: begin, period, end" : "one formula";
        const advice = kind !== "scheduled" && /\d,\d/.test(text) ? `; ${DECIMAL_POINT_ADVICE}` : "";
        throw new InputError(`each row needs ${expected}, but one has ${parts.length}${advice}`);
      }
      return {
        predicate: predicate ? condition(this.declarations.parse(predicate.source, predicate.at), this.scope) : TRUE,
        parts: parts.map((part) => this.formula(part)),
      };
    });
  }
}

/** Reads a transition with its arcs. Given several rates, it reads the rows of them all. */
export function readTransition(
  transition: Transition,
  arcs: readonly Arc[],
  rates: readonly string[],
  declarations: Declarations,
  attempt: Attempt = within,
): Template {
  const subject: Subject = { type: "transition", name: transition.name };
  const reader = new TransitionReader(declarations);
  const { guard: guardText = "", condition: conditionText = "" } = transition;
  const guard = attempt(subject, "guard", () =>
    guardText.trim() ? condition(declarations.parse(guardText), reader.scope) : TRUE,
  );
  const arcsRead = arcs.map((arc) =>
    attempt(arcSubject(arc), "weight", () => {
      reader.inscribe(arc, arc.place, arc.weight);
      return true;
    }),
  );
  // After a fault it is not known which variables were meant, so the rates may use any.
  if (guard && arcsRead.every(Boolean)) reader.scope.close();
  const rows = rates.flatMap((text) => attempt(subject, "rates", () => reader.rows(text, transition)) ?? []);
  const formula = attempt(subject, "condition", () =>
    conditionText.trim() ? reader.formula(parseFormula(conditionText)) : undefined,
  );
  const priorityOf = (text: string) => attempt(subject, "priority", () => reader.formula(parseFormula(text)));
  const event = transition.kind === "event" ? flatEvent(transition, priorityOf) : undefined;
  const variables = reader.scope.close();
  const { inscriptions, params } = reader;
  const whole = and([constraintOf(variables), guard ?? TRUE]);
  return { transition, variables, guard: whole, inscriptions, params, rows, condition: formula, event };
}

/** With more summands than this, asking which of them applies costs more than it saves. */
const MAX_ALTERNATIVES = 64;

/** A condition that each binding with an arc meets, such as that a colour lies in its place's subset. */
export function mayHaveArc({ inscriptions }: Template): Term {
  const summands = inscriptions
    .filter(({ source }) => isArc(source))
    .flatMap(({ multiset, domain }) => summandsOf(multiset).map((summand) => ({ ...summand, domain })));
  if (summands.length > MAX_ALTERNATIVES) return TRUE;
  return or(
    summands.map(({ predicate, colour, domain }) =>
      colour.every((part): part is Term => "op" in part) ? and([predicate, domain.contains(colour)]) : predicate,
    ),
  );
}

/** A formula of a template with each `P[...]` left out, for checking its other names. */
export const withoutColours = (formula: Expr): Expr =>
  rewrite(formula, (part) => (part.kind === "colour" ? ZERO : undefined));
