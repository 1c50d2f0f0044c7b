import { describe, test } from "vitest";
import { CASES } from "./cases.ts";
import { INTEGRATORS, simulate } from "./support.ts";

describe.each(CASES)("$name", ({ net, algorithms, check }) => {
  const methods = algorithms.flatMap((algorithm) => INTEGRATORS.map((solver) => ({ algorithm, solver })));
  test.each(methods)("$algorithm with $solver", (method) => {
    check((settings) => simulate(net, { ...method, ...settings }));
  });
});
