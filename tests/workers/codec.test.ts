import { expect, test } from "vitest";
import { decode, encode } from "../../src/workers/queue/codec.ts";
import { fetchInput, Inputs } from "../../src/workers/queue/inputs.ts";

const DATA = {
  text: "two\nlines, ünd 🙂",
  numbers: [Number.NaN, Number.NEGATIVE_INFINITY, -0, 5e-324],
  view: Float64Array.of(1, Number.NaN, -0, 0.1).subarray(1),
  nested: [{ odd: Uint8Array.of(10, 10, 255), whole: Int32Array.of(-1), none: new Float64Array(0) }],
};

/** The few commands that inputs need, on one hash. */
function fakeRedis() {
  const hash = new Map();
  return {
    hash,
    hset: async (_, field, bytes) => hash.set(field, bytes),
    hdel: async (_, ...fields) => fields.map((field) => hash.delete(field)),
    hgetBuffer: async (_, field) => hash.get(field) ?? null,
    hmgetBuffer: async (_, ...fields) => fields.map((field) => hash.get(field) ?? null),
    expire: async () => 1,
  };
}

test("the codec keeps typed arrays and the numbers that JSON lacks", () => {
  expect(decode(encode(DATA))).toStrictEqual(DATA);
});

test("inputs reach a worker unchanged, and share their fields until the last is released", async () => {
  const redis = fakeRedis();
  const inputs = new Inputs(redis, "command");
  const other = { ...DATA, view: Float64Array.of(2) };
  const [first, second] = [inputs.hold(DATA), inputs.hold(other)];
  const fetch = ({ name }) => fetchInput(redis, { command: "command", input: name });
  expect([await fetch(first), redis.hash.size]).toStrictEqual([DATA, 7]);
  await first.release();
  expect([await fetch(first), await fetch(second)]).toStrictEqual([undefined, other]);
  await second.release();
  expect(redis.hash.size).toBe(0);
});
