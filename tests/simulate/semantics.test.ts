import { describe, test } from "vitest";
import { spread } from "../support/matrix.ts";
import { methodsFor } from "../support/methods.ts";
import { enlarged } from "../support/nets.ts";
import { CASES } from "./cases.ts";
import { STEP_CASES } from "./step-cases.ts";
import { simulate } from "./support.ts";
import { THRESHOLD_CASES } from "./threshold-cases.ts";

describe.each([...CASES, ...THRESHOLD_CASES, ...STEP_CASES])("$name", ({ name, net, algorithms, check }) => {
  test.each(methodsFor(name, algorithms))("$algorithm with $solver", (method) => {
    check((settings) => simulate(net, { ...method, ...settings }));
  });
  test.each(spread(name, algorithms))("%s, as a large net", (algorithm) => {
    const large = enlarged(net);
    check((settings) => simulate(large, { algorithm, ...settings }));
  });
});
