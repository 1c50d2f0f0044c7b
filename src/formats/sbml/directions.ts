import { add, isSum } from "../../engine/expr/algebra.ts";
import { type Expr, memoised, number, operation } from "../../engine/expr/expr.ts";
import type { Draft } from "./draft.ts";

/** A rate law as `forward − backward`. */
export interface Directions {
  readonly forward: Expr;
  readonly backward: Expr;
}

/**
 * Finds the difference in a law such as `V * (kf * A - kr * B) / (1 + A + B)`, looking inside function calls.
 * `runsBackward` tells a reverse reaction's term from a mere subtraction, as in `A * (A - 1)`.
 */
export function splitLaw(law: Expr, draft: Draft, runsBackward: (term: Expr) => boolean): Directions | undefined {
  const search = memoised<Directions | undefined>((written, split) => {
    if (written.kind === "call" && draft.functions.has(written.name)) return split(draft.expandCall(written));
    if (written.kind !== "op") return undefined;
    const { op, args } = written;
    if (isSum(op)) {
      const [gains, losses] = signedTerms(written);
      if (gains.length === 0 || losses.length === 0 || !losses.every(runsBackward)) return undefined;
      return { forward: add(...gains), backward: add(...losses) };
    }
    const factors = op === "mul" ? args : op === "div" ? args.slice(0, 1) : [];
    const differences = factors.map((factor) => split(factor));
    const at = differences.findIndex(Boolean);
    const inner = differences[at];
    if (!inner || differences.findLastIndex(Boolean) !== at) return undefined;
    const around = (part: Expr) => operation(op, ...args.with(at, part));
    return { forward: around(inner.forward), backward: around(inner.backward) };
  });

  return search(law);
}

type Terms = [added: Expr[], subtracted: Expr[]];

function signedTerms(expr: Expr): Terms {
  if (expr.kind === "number" && expr.value < 0) return [[], [number(-expr.value)]];
  if (expr.kind !== "op") return [[expr], []];
  const { op, args } = expr;
  if (op === "mul" || op === "div") {
    const [added, subtracted] = signedTerms(args[0]);
    return added.length > 0 ? [[expr], []] : [[], [operation(op, ...args.with(0, add(...subtracted)))]];
  }
  if (op !== "add" && op !== "sub" && op !== "neg") return [[expr], []];
  const parts = args.map((arg, i) => {
    const terms = signedTerms(arg);
    return op === "neg" || (op === "sub" && i === 1) ? terms.toReversed() : terms;
  });
  return [parts.flatMap((part) => part[0]), parts.flatMap((part) => part[1])];
}
