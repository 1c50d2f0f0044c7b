import { applyTo } from "../expr/algebra.ts";
import {
  BUILTIN_NUMBERS,
  BUILTINS,
  type Builtin,
  checkArgumentCount,
  INTERVAL_NAMES,
  TIME_NAMES,
} from "../expr/builtins.ts";
import { DISTRIBUTIONS } from "../expr/distributions.ts";
import { type Expr, memoised, number } from "../expr/expr.ts";
import { parseFormula } from "../expr/parse.ts";
import { InputError, isStackOverflow, type Subject, within } from "../problem.ts";
import { Suggestions, suggesting } from "../suggest.ts";
import { PATTERN_NAMES } from "./kinetics.ts";
import type { Net, NetFunction } from "./net.ts";

/** What the names in a formula stand for. A formula may not use a kind of name that is left out. */
export interface Meanings {
  /** The indices count through the net's lists. */
  constant(index: number): Expr;
  place?(index: number): Expr;
  transition?(index: number): Expr;
  readonly time?: Expr;
  /** `_SimStart` and `_SimEnd`. */
  readonly interval?: readonly [Expr, Expr];
  /** A name that is not declared, such as that of a coloured place's instance. */
  other?(name: string): Expr | undefined;
}

interface Declaration {
  readonly type: "place" | "transition" | "constant" | "observer";
  readonly index: number;
}

/** Functions that call functions can multiply a formula's size without bound. */
const MAX_EXPANDED_NODES = 500_000;
/** How many constants, functions or observers may wait for one another. */
const MAX_DEFINITION_DEPTH = 500;
const TOO_DEEP = `its definitions are nested too deeply; the limit is ${MAX_DEFINITION_DEPTH} levels`;
const NO_DRAW =
  "draws a random number, which cannot be done here. Draw it in a constant or an initial marking, " +
  "or in a delay, a priority or the weight of a firing";
const NO_LOCALS: ReadonlyMap<string, Expr> = new Map();

/** Turns parsed formulas into resolved ones: names get their meaning, and functions and observers are written in. */
export class Scope {
  private readonly net: Net;
  private readonly meanings: Meanings;
  private readonly declared = new Map<string, Declaration>();
  private readonly functions: ReadonlyMap<string, NetFunction>;
  private readonly bodies = new Map<string, Expr>();
  private readonly defined = new Map<string, Expr>();
  private readonly underWay: string[] = [];
  private readonly suggestions = new Suggestions();
  private expandedNodes = 0;
  /** Once set, every further definition is refused, since each could take as long to be refused. */
  private tooDeep = false;

  constructor(net: Net, meanings: Meanings) {
    this.net = net;
    this.meanings = meanings;
    this.functions = new Map(net.functions.map((entry) => [entry.name, entry]));
    const lists = { transition: net.transitions, observer: net.observers, constant: net.constants, place: net.places };
    for (const type of Object.keys(lists) as Declaration["type"][]) {
      for (const [index, { name }] of lists[type].entries()) this.declared.set(name, { type, index });
    }
  }

  /** The last formula was refused for its size or depth. */
  get hasOverflowed(): boolean {
    return this.tooDeep || this.expandedNodes > MAX_EXPANDED_NODES;
  }

  /** `patterns` are further functions that the formula may call; `locals` hide declared names. */
  resolve(root: Expr, patterns?: ReadonlyMap<string, Builtin>, locals = NO_LOCALS): Expr {
    if (root.kind === "number") return root;
    if (this.underWay.length === 0) this.expandedNodes = 0;
    return memoised<Expr>((expr, recurse) => {
      if (++this.expandedNodes > MAX_EXPANDED_NODES) {
        throw new InputError(`with its functions written out, the formula has over ${MAX_EXPANDED_NODES} parts`);
      }
      if (expr.kind === "op") return applyTo(expr.op, expr.args.map(recurse));
      if (expr.kind === "name") return locals.get(expr.name) ?? this.named(expr.name, expr.at);
      if (expr.kind === "call") return this.called(expr.name, expr.args.map(recurse), expr.at, patterns);
      return expr.kind === "colour" ? this.instance(expr) : expr;
    })(root);
  }

  /** Works out once what a node or declaration stands for, refusing one that is defined through itself. */
  define(subject: Subject & { name: string }, field: string, work: () => Expr): Expr {
    const key = `${subject.type} ${subject.name}`;
    const result = this.defined.get(key) ?? within(subject, field, () => this.entering(subject.name, work));
    this.defined.set(key, result);
    return result;
  }

  observer(index: number): Expr {
    const { name, formula } = this.net.observers[index];
    return this.define({ type: "observer", name }, "formula", () => this.resolve(parseFormula(formula)));
  }

  private entering(name: string, work: () => Expr): Expr {
    const earlier = this.underWay.indexOf(name);
    if (earlier >= 0) {
      throw new InputError(`it is defined through itself: ${[...this.underWay.slice(earlier), name].join(" → ")}`);
    }
    this.tooDeep ||= this.underWay.length >= MAX_DEFINITION_DEPTH;
    if (this.tooDeep) throw new InputError(TOO_DEEP);
    this.underWay.push(name);
    try {
      return work();
    } catch (error) {
      // Only the outermost has the stack to spare for a message.
      if (this.underWay.length > 1 || !isStackOverflow(error)) throw error;
      this.tooDeep = true;
      throw new InputError(TOO_DEEP);
    } finally {
      this.underWay.pop();
    }
  }

  private named(name: string, offset?: number): Expr {
    const { meanings } = this;
    const refuse = (what: string): never => {
      throw new InputError(`${name} is ${what}, which cannot be used here`, { offset });
    };
    const declaration = this.declared.get(name);
    if (declaration) {
      const { type, index } = declaration;
      return type === "observer" ? this.observer(index) : (meanings[type]?.(index) ?? refuse(`a ${type}`));
    }
    if (this.functions.get(name)?.parameters.length === 0) return this.called(name, [], offset);
    if (TIME_NAMES.includes(name)) return meanings.time ?? refuse("the time");
    if (INTERVAL_NAMES.includes(name))
      return meanings.interval?.[INTERVAL_NAMES.indexOf(name)] ?? refuse("a solver setting");
    const value = BUILTIN_NUMBERS.get(name);
    const other = value === undefined ? meanings.other?.(name) : number(value);
    if (other) return other;
    // An undeclared k1 is a missing constant far more often than a slip for the transition R1.
    const isLikely = (known: string) => this.declared.get(known)?.type !== "transition" || known.length > 2;
    const near = this.suggestions.nearest(name, () => [...this.declared.keys(), "time"].filter(isLikely));
    throw new InputError(`${name} is not declared.${suggesting(near)}`, {
      offset,
      fix: near ? { type: "replaceName", from: name, to: near, declarable: true } : { type: "declareConstant", name },
    });
  }

  private called(name: string, args: readonly Expr[], offset?: number, patterns?: ReadonlyMap<string, Builtin>): Expr {
    const declared = this.functions.get(name);
    if (declared) {
      const { parameters } = declared;
      checkArgumentCount(name, args.length, parameters.length, parameters.length, offset);
      const locals = new Map(parameters.map((parameter, i) => [parameter, args[i]]));
      try {
        return within({ type: "function", name }, "body", () =>
          this.entering(name, () => this.resolve(this.bodyOf(declared), patterns, locals)),
        );
      } catch (error) {
        // A function may draw, so the fault lies with what calls it.
        const isDraw =
          error instanceof InputError && error.problem.subject?.type === "function" && error.message.endsWith(NO_DRAW);
        throw isDraw ? new InputError(`${name} ${NO_DRAW}`, { offset }) : error;
      }
    }
    const builtin = patterns?.get(name) ?? BUILTINS.get(name);
    if (builtin) {
      checkArgumentCount(name, args.length, builtin.least, builtin.most, offset);
      return builtin.expand(args);
    }
    if (PATTERN_NAMES.includes(name))
      throw new InputError(`${name} can be used only in a transition's rate`, { offset });
    if (Object.hasOwn(DISTRIBUTIONS, name)) throw new InputError(`${name} ${NO_DRAW}`, { offset });
    const others = [...PATTERN_NAMES, ...Object.keys(DISTRIBUTIONS)];
    const near = this.suggestions.nearest(name, () => [...this.functions.keys(), ...others, ...BUILTINS.keys()]);
    throw new InputError(`there is no function ${name}.${suggesting(near)}`, {
      offset,
      fix: near ? { type: "replaceName", from: name, to: near } : undefined,
    });
  }

  private bodyOf({ name, body }: NetFunction): Expr {
    const parsed = this.bodies.get(name) ?? parseFormula(body);
    this.bodies.set(name, parsed);
    return parsed;
  }

  /** Outside a transition, `P[1,a]` can only name one instance outright. */
  private instance({ place, source, at }: Expr & { kind: "colour" }): Expr {
    const found = place && this.meanings.other?.([place, ...source.replace(/[\s()"]/g, "").split(",")].join("_"));
    if (found) return found;
    const reason = this.net.colours ? "is not an instance of a coloured place" : "needs a coloured net";
    throw new InputError(`${place ?? ""}[${source}] ${reason}`, { offset: at });
  }
}
