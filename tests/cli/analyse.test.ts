import { expect, test } from "vitest";
import { file, model, petribook } from "./support.ts";

const locks = () =>
  file(
    "locks.andl",
    `spn [locks] { places: __proto__ = 1; b = 1; has_a = 0; has_b = 0; transitions:
      take_a : : [__proto__ - 1] & [has_a + 1] : 1;  finish_a : [b >= 1] : [has_a - 1] & [__proto__ + 1] : 1;
      take_b : : [b - 1] & [has_b + 1] : 1;  finish_b : [__proto__ >= 1] : [has_b - 1] & [b + 1] : 1; }`,
  );

test("two processes that take two locks in opposite orders can deadlock", async () => {
  const [json, text] = await Promise.all([
    petribook(`analyse ${locks()} --json`),
    petribook("analyse locks.andl --set b=2"),
  ]);
  expect(json.stdout).toContain(
    '{"states":4,"deadlocks":1,"placeInvariants":[{"__proto__":1,"has_a":1},{"b":1,"has_b":1}],' +
      '"transitionInvariants":[{"take_a":1,"finish_a":1},{"take_b":1,"finish_b":1}],',
  );
  expect(JSON.parse(json.stdout)).toMatchObject({
    bounded: true,
    live: false,
    conflicts: [
      ["take_a", "finish_b"],
      ["finish_a", "take_b"],
    ],
    deadlock: { marking: { b: 0, has_a: 1, has_b: 1 }, path: ["take_a", "take_b"] },
  });
  expect(text.stdout).toMatch(/^6 states, .*1 deadlock\n[\s\S]*\n {2}b \+ has_b = 2\n/);
});

test("states are null past the limit and for a hybrid net, which still have invariants", async () => {
  const [limited, hybrid] = await Promise.all([
    petribook(`analyse ${locks()} --json --state-limit 3`),
    petribook(`analyse ${model("water-tank.andl")} --json`),
  ]);
  expect(JSON.parse(limited.stdout)).toMatchObject({ states: null, deadlocks: null, bounded: true, live: null });
  expect(JSON.parse(hybrid.stdout)).toMatchObject({ states: null, placeInvariants: [{ On: 1, Off: 1 }] });
});

test("--distribution writes the probability of each value", async () => {
  const decay = file("decay.andl", "spn [x] { places: A = 1; transitions: t : : [A - 1] : 1; }");
  const [header, , alive] = (await petribook(`analyse ${decay} --distribution A --times 2`)).stdout.split("\n");
  expect(header).toBe("time,name,value,probability,lost");
  expect(Number(alive.replace("2,A,1,", "").split(",")[0])).toBeCloseTo(Math.exp(-2), 12);
});

test("a faulty net is refused with its line", async () => {
  const faulty = file("faulty.andl", "spn [x] { places: count = 1;\ntransitions: t : : [count - cuont] : 1; }");
  expect(await petribook(`analyse ${faulty}`)).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringMatching(/:2:.*Did you mean count/),
  });
});
