import { namesIn } from "../../engine/convert/symbolic.ts";
import { call, type Expr, named, rewrite, visit } from "../../engine/expr/expr.ts";
import { InputError } from "../../engine/problem.ts";
import { didYouMean } from "../../engine/suggest.ts";
import { errorAt, type XmlElement } from "../xml.ts";
import { type Draft, substitute, usableInNet } from "./draft.ts";
import type { Formula, FunctionDefinition, SbmlModel } from "./model.ts";
import { Names } from "./names.ts";
import { BUILT_IN, RATE_OF } from "./operators.ts";

/** As many as a net's own formulas allow. */
const MAX_CALL_DEPTH = 500;

/**
 * Gives a function that settles the calls in a formula. A function of its arguments alone is declared in the net
 * on first use. Any other, such as one that takes a rate, is written out where it is called.
 */
export function callResolver(model: SbmlModel, names: Names, draft: Draft) {
  const bodies = new Map<string, Expr | "under way">();
  let depth = 0;

  function bodyOf(definition: FunctionDefinition): Expr {
    const known = bodies.get(definition.id);
    if (known === "under way") throw errorAt(definition.at, `Function ${definition.id} calls itself`);
    if (known) return known;
    if (++depth > MAX_CALL_DEPTH) {
      const limit = `the limit is ${MAX_CALL_DEPTH} levels`;
      throw errorAt(definition.at, `At function ${definition.id}, definitions are nested too deeply; ${limit}`);
    }
    bodies.set(definition.id, "under way");
    const body = resolve({ expr: definition.body(), at: definition.at });
    depth--;
    bodies.set(definition.id, body);
    if (standsAlone(body, definition.parameters)) declare(definition, body);
    return body;
  }

  function declare({ id, parameters }: FunctionDefinition, body: Expr): void {
    const local = new Names(parameters, usableInNet);
    const renamed = parameters.map((parameter) => local.of(parameter));
    const name = names.of(id);
    const declared = substitute(body, parameters, renamed.map(named));
    draft.functions.set(name, { name, parameters: renamed, body: declared });
  }

  function resolveCall(id: string, args: readonly Expr[], at: XmlElement): Expr {
    if (id.startsWith(BUILT_IN)) return call(id.slice(BUILT_IN.length), ...args);
    const definition = model.functions.get(id);
    if (!definition) {
      throw errorAt(at, `The function ${id} is not defined.${didYouMean(id, [...model.functions.keys()])}`);
    }
    const [body, { parameters }] = [bodyOf(definition), definition];
    if (args.length !== parameters.length) {
      throw errorAt(at, `Function ${id} takes (${parameters.join(", ")}), but is given ${args.length} values`);
    }
    return draft.functions.has(names.of(id)) ? call(names.of(id), ...args) : substitute(body, parameters, args);
  }

  function resolve({ expr, at }: Formula): Expr {
    return rewrite(expr, (part) =>
      part.kind === "call" && part.name !== RATE_OF ? resolveCall(part.name, part.args, at) : undefined,
    );
  }

  return Object.assign(resolve, {
    /** Declares those that nothing calls as well. Gives all that the net does not have. */
    declareRest: () =>
      [...model.functions.values()].flatMap((definition) => {
        try {
          bodyOf(definition);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          depth = 0;
        }
        return draft.functions.has(names.of(definition.id)) ? [] : [definition];
      }),
  });
}

function standsAlone(body: Expr, parameters: readonly string[]): boolean {
  let alone = [...namesIn(body)].every((name) => parameters.includes(name));
  visit(body, (expr) => {
    if (expr.kind === "ref" || (expr.kind === "call" && expr.name === RATE_OF)) alone = false;
  });
  return alone;
}
