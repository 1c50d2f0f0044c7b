import { Block } from "../../src/engine/expr/emit.ts";
import type { Expr } from "../../src/engine/expr/expr.ts";
import type { Equations } from "./equations.ts";

/** The model file that baselines/stiff-cvode.c is linked with. */
export function emitC({ initial, slopes, jacobian }: Equations): string {
  const starts = [0];
  for (const column of jacobian) starts.push(starts[starts.length - 1] + column.length);
  const entries = jacobian.flat();
  return `#include <math.h>
const int SIZE = ${initial.length}, STARTS[] = {${starts}}, ROWS[] = {${entries.map(([row]) => row)}};
const double INITIAL[] = {${initial}};
${emitFunction("slopes", slopes)}
${emitFunction(
  "partials",
  entries.map(([, entry]) => entry),
)}
`;
}

function emitFunction(name: string, results: readonly Expr[]): string {
  const block = new Block();
  const emit = block.emitter(({ space, index }) => (space === "time" ? "t" : `y[${index}]`));
  for (const [i, result] of results.entries()) block.add(`out[${i}] = ${emit(result)};`);
  return `void ${name}(double t, const double *restrict y, double *restrict out) {\n${block.lines.map(asC).join("\n")}\n}`;
}

/** A line of generated JavaScript has one operation, and differs from C in spelling only. */
function asC(line: string): string {
  return line
    .replace("const ", "const double ")
    .replace(/(\S+) \*\* (\S+);/, "pow($1, $2);")
    .replace(/Math\.(abs|min|max)\(/, "f$1(")
    .replace("Math.", "")
    .replace(/([!=]=)=/g, "$1");
}
