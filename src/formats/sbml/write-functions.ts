import { namesIn } from "../../engine/convert/symbolic.ts";
import { writable } from "../../engine/convert/written-size.ts";
import type { Builtin } from "../../engine/expr/builtins.ts";
import { call, type Expr, named, refsOf, rewrite, TIME } from "../../engine/expr/expr.ts";
import { parseFormula } from "../../engine/expr/parse.ts";
import type { NetFunction } from "../../engine/net/net.ts";
import type { Scope } from "../../engine/net/scope.ts";
import { within } from "../../engine/problem.ts";
import { type Tag, tag } from "../xml-writer.ts";
import { isSbmlId, Names } from "./names.ts";
import { BUILT_IN, DELAY, DRAWS, ON_FIRING } from "./operators.ts";
import { writeLambda } from "./write-elements.ts";
import type { Marker } from "./write-marks.ts";

/** The built-in functions that SBML has symbols for, or that an event needs, stay calls. */
export const SBML_CALLS: ReadonlyMap<string, Builtin> = new Map(
  [DELAY, ON_FIRING, ...DRAWS.values()].map((name) => [
    name,
    { least: 1, most: Infinity, expand: (args) => call(BUILT_IN + name, ...args) },
  ]),
);

/**
 * A net's functions as function definitions. These see only their arguments, so whatever else a body reads
 * (constants, places, the time) becomes a further argument of every call.
 */
export class FunctionDefinitions {
  /** Each comes after those that it calls. */
  readonly written: Tag[] = [];
  /** For a scope that does not know the functions: they leave a call as a call. */
  readonly calls: ReadonlyMap<string, Builtin>;
  readonly #furtherArguments = new Map<NetFunction, readonly Expr[]>();

  constructor(
    functions: readonly NetFunction[],
    private readonly ids: Names,
    private readonly marker: Marker,
    private readonly scope: () => Scope,
  ) {
    this.calls = new Map([
      ...SBML_CALLS,
      ...functions.map((definition): [string, Builtin] => {
        const { name, parameters } = definition;
        const expand = (args: readonly Expr[]) => call(ids.of(name), ...args, ...this.define(definition));
        return [name, { least: parameters.length, most: parameters.length, expand }];
      }),
    ]);
  }

  /** Gives the further arguments. */
  define(definition: NetFunction): readonly Expr[] {
    const known = this.#furtherArguments.get(definition);
    if (known) return known;
    const { name, parameters } = definition;
    // Stand-ins, since a parameter may be spelt like something that a called function reads.
    const standIns = parameters.map((_, k) => `#${k}`);
    const locals = new Map(parameters.map((parameter, k) => [parameter, named(standIns[k])]));
    const body = within({ type: "function", name }, "body", () =>
      writable(this.scope().resolve(parseFormula(definition.body), this.calls, locals)),
    );
    const outer = [...namesIn(body)].filter((id) => !standIns.includes(id));
    const readsTime = refsOf(body).length > 0;
    const own = new Names(
      outer,
      (id) => isSbmlId(id) && (outer.includes(id) || SBML_CALLS.has(id) || !this.calls.has(id)),
    );
    const variables = parameters.map((parameter) => own.fresh(parameter));
    const time = own.fresh("t");
    const closed = rewrite(body, (part) => {
      if (part.kind === "ref") return named(time);
      return part.kind === "name" && standIns.includes(part.name)
        ? named(variables[standIns.indexOf(part.name)])
        : undefined;
    });
    const lambda = writeLambda([...variables, ...outer, ...(readsTime ? [time] : [])], closed);
    this.written.push(this.marker.described(tag("functionDefinition", { id: this.ids.of(name) }, lambda), definition));
    const further = [...outer.map(named), ...(readsTime ? [TIME] : [])];
    this.#furtherArguments.set(definition, further);
    return further;
  }
}
