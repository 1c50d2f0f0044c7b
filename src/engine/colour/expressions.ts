import { DISTRIBUTIONS } from "../expr/distributions.ts";
import type { ColourFunction } from "../net/net.ts";
import { within } from "../problem.ts";
import { didYouMean } from "../suggest.ts";
import { counted } from "../wording.ts";
import {
  asNumber,
  asTruth,
  CALCULATIONS,
  calculate,
  choose,
  compare,
  numberOf,
  RELATIONS,
  step,
  truth,
} from "./operators.ts";
import { fixedScope, type Scope } from "./scope.ts";
import type { Syntax, SyntaxOf } from "./syntax.ts";
import { and, combine, constant, native, not, or, type Term } from "./terms.ts";
import { faultAt } from "./tokens.ts";
import { colourOf, describe, fit, type Typed, tryFit } from "./typed.ts";

const ROUNDINGS = new Map([
  ["floor", Math.floor],
  ["ceil", Math.ceil],
]);
const REAL_FUNCTIONS = new Map([
  ["sqrt", Math.sqrt],
  ["exp", Math.exp],
  ["log", Math.log],
]);
const ARITIES = new Map([
  ...["abs", "val", "sqr", ...ROUNDINGS.keys(), ...REAL_FUNCTIONS.keys()].map((name) => [name, 1] as const),
  ...["min", "max", "pow"].map((name) => [name, 2] as const),
  ["if", 3],
]);
const NO_AUTO = "auto is not supported; write a variable of the place's colour set instead";

function checkArity({ name, args, at }: SyntaxOf<"call">, expected: number): void {
  if (args.length === expected) return;
  throw faultAt(at, `${name} takes ${counted(expected, "argument")}, but is given ${args.length}`);
}

/** Gives a value the type that a function declares for it. */
export function conform(value: Typed, type: string, at: number, { declarations }: Scope): Typed {
  const primitive = declarations.primitive(type);
  if (primitive === "bool") return truth(asTruth(value, at));
  if (primitive === "real") return { kind: "real", term: asNumber(value, at).term };
  if (primitive === "int") {
    const { kind, term } = asNumber(value, at);
    return { kind: "int", term: kind === "int" ? term : combine("quot", term, constant(1)) };
  }
  const domain = declarations.domain(type);
  return colourOf(domain, fit(value, domain, at));
}

/** Reads a colour function's body with its parameters replaced by the arguments of `call`. */
export function inline<T>(
  declared: ColourFunction,
  call: SyntaxOf<"call">,
  scope: Scope,
  read: (body: Syntax, scope: Scope) => T,
): T {
  checkArity(call, declared.parameters.length);
  const { declarations } = scope;
  declarations.checkSignature(declared);
  const values = declared.parameters.map(({ name, colourSet }, k): [string, Typed] => {
    const argument = call.args[k];
    return [name, conform(typed(argument, scope), colourSet, argument.at, scope)];
  });
  return within({ type: "colourFunction", name: declared.name }, "body", () =>
    declarations.entering(declared, () => read(declarations.bodyOf(declared), fixedScope(declarations, values))),
  );
}

function builtIn(syntax: SyntaxOf<"call">, scope: Scope): Typed {
  const { name, at } = syntax;
  const { palette, functions } = scope.declarations;
  const arity = ARITIES.get(name);
  if (arity === undefined) {
    if (name === "auto") throw faultAt(at, NO_AUTO);
    if (Object.hasOwn(DISTRIBUTIONS, name))
      throw faultAt(at, `${name} draws a random number, which cannot decide what the net unfolds to`);
    throw faultAt(
      at,
      `there is no colour function ${name}.${didYouMean(name, [...functions.keys(), ...ARITIES.keys()])}`,
    );
  }
  checkArity(syntax, arity);
  const [a, b, c] = syntax.args.map((arg) => typed(arg, scope));
  if (name === "if") return choose(asTruth(a, syntax.args[0].at), b, c, at);
  if (name === "val") return numberOf(a, at, palette);
  if (name === "min" || name === "max" || name === "pow") return calculate(name, a, b, at, palette);
  if (name === "sqr") return calculate("mul", a, a, at, palette);
  const { kind, term } = asNumber(a, syntax.args[0].at);
  const compute = ROUNDINGS.get(name) ?? REAL_FUNCTIONS.get(name);
  if (!compute) return { kind, term: combine("abs", term) };
  return { kind: ROUNDINGS.has(name) ? "int" : "real", term: native(([value]) => compute(value), [term]) };
}

function named({ name, at }: SyntaxOf<"name">, scope: Scope): Typed {
  const { declarations } = scope;
  const value = scope.variable(name) ?? declarations.valueOf(name);
  if (value) return value;
  if (name === "auto") throw faultAt(at, NO_AUTO);
  if (declarations.variables.has(name)) throw faultAt(at, `the variable ${name} has no value here; ${scope.unbound}`);
  if (declarations.places.has(name)) {
    throw faultAt(at, `${name} is a place, and a marking can be used only in a count, a rate or a condition`);
  }
  throw declarations.unknownName(name, at, scope.names);
}

function membership(value: Typed, set: Syntax, scope: Scope): Term {
  if (set.kind !== "name") throw faultAt(set.at, "elemOf must be followed by the name of a colour set");
  const { declarations } = scope;
  const domain = declarations.domain(set.name, set.at);
  const holder = value.kind === "mixed" && !tryFit(value, domain) ? declarations.union(domain.name, [domain]) : domain;
  return holder.contains(fit(value, holder, set.at));
}

function initialCount(colour: Typed, name: Syntax, { declarations }: Scope): Typed {
  const place = name.kind === "name" ? declarations.places.get(name.name) : undefined;
  if (!place) throw faultAt(name.at, "numOf must be followed by the name of a place");
  const domain = declarations.domainOf(place);
  const counts = declarations.initialCounts(place);
  const term = native((leaves) => counts(domain.positionOf(leaves)), fit(colour, domain, name.at));
  return { kind: place.kind === "discrete" ? "int" : "real", term };
}

function binary({ sign, left, right, at }: SyntaxOf<"binary">, scope: Scope): Typed {
  const a = typed(left, scope);
  const [relation, calculation] = [RELATIONS.get(sign), CALCULATIONS.get(sign)];
  if (relation) return truth(compare(relation, a, typed(right, scope), at));
  if (calculation) return calculate(calculation, a, typed(right, scope), at, scope.declarations.palette);
  return sign === "elemOf" ? truth(membership(a, right, scope)) : initialCount(a, right, scope);
}

function prefix({ sign, operand, at }: SyntaxOf<"prefix">, scope: Scope): Typed {
  if (sign === "!") return truth(not(condition(operand, scope)));
  const value = typed(operand, scope);
  if (sign !== "@") return step(value, sign === "+" ? 1 : -1, at);
  if (value.kind !== "index") throw faultAt(at, `@ needs an index colour, but this is ${describe(value)}`);
  return numberOf(value, at, scope.declarations.palette);
}

/** `[p] a ++ [q] b`, where one value is expected, is the first whose predicate holds. */
function firstThatHolds(cases: readonly Syntax[], scope: Scope): Typed {
  const pick = (otherwise: Typed | undefined, one: Syntax): Typed => {
    if (one.kind !== "guarded") throw faultAt(one.at, "expected one colour, but this is part of a multiset");
    return choose(condition(one.predicate, scope), typed(one.operand, scope), otherwise, one.at);
  };
  return cases.slice(0, -1).reduceRight(pick, pick(undefined, cases[cases.length - 1]));
}

/** Checks an expression's types, and reduces it to terms. */
export function typed(syntax: Syntax, scope: Scope): Typed {
  const { declarations } = scope;
  switch (syntax.kind) {
    case "number":
      return { kind: syntax.whole ? "int" : "real", term: constant(syntax.value) };
    case "string":
      return { kind: "string", term: constant(declarations.palette.numberOf(syntax.text)) };
    case "name":
      return named(syntax, scope);
    case "tuple":
      return { kind: "tuple", parts: syntax.args.map((arg) => typed(arg, scope)) };
    case "and":
    case "or":
      return truth((syntax.kind === "and" ? and : or)(syntax.args.map((arg) => condition(arg, scope))));
    case "prefix":
      return prefix(syntax, scope);
    case "binary":
      return binary(syntax, scope);
    case "call": {
      const declared = declarations.functions.get(syntax.name);
      if (!declared) return builtIn(syntax, scope);
      return inline(declared, syntax, scope, (body, own) => conform(typed(body, own), declared.returns, body.at, own));
    }
    case "component": {
      const value = typed(syntax.operand, scope);
      const part = value.kind === "tuple" ? value.parts[syntax.position - 1] : undefined;
      if (!part) throw faultAt(syntax.at, `${describe(value)} has no component ${syntax.position}; the first is :1`);
      return part;
    }
    case "index": {
      const base = declarations.indexBase(syntax.name, syntax.at);
      const { term } = asNumber(typed(syntax.operand, scope), syntax.operand.at);
      return { kind: "index", index: syntax.name, term: combine("add", term, constant(base)) };
    }
    case "guarded":
      return firstThatHolds([syntax], scope);
    case "sum":
      return firstThatHolds(syntax.args, scope);
    default:
      throw faultAt(syntax.at, "expected one colour, but this is a multiset");
  }
}

export const condition = (syntax: Syntax, scope: Scope): Term => asTruth(typed(syntax, scope), syntax.at);
