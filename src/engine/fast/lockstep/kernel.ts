import { type Expr, refsOf } from "../../expr/expr.ts";
import { ZIGGURAT } from "../../simulate/state/random.ts";
import type { PlainNet } from "./plain-net.ts";
import { RandomCode } from "./random-code.ts";
import { vectorEmitter } from "./vector-formula.ts";
import { type Code, gather, integer, integerLane, Loop, load, PAGE_BYTES, scalar, store, vector } from "./wasm.ts";

export const MOST_LANES = 4;
const LANE_FIELDS = ["time", "left", "limit", "due", "live", "overhang"] as const;

/** Gillespie's direct method on several runs at once, in WebAssembly. It draws the same numbers as `Direct`. */
export interface Kernel {
  /** Fires once in every lane, up to `times` times, and gives how many are left. It stops early if a live lane needs help. */
  advance(times: number): number;
  /**
   * Per lane. `left` is its exponential draw, which is unfinished if `overhang` is not 0. `due` is when it fires next, or not
   * a number if a hazard is unusable; it stops the kernel if it is not within `limit`. `live` is −1 or 0.
   */
  readonly lanes: Readonly<Record<(typeof LANE_FIELDS)[number], Float64Array>>;
  /** These have `MOST_LANES` entries per item. */
  readonly marking: Float64Array;
  readonly words: Int32Array;
  /** Eight times each lane's ziggurat layer. */
  readonly layerOffsets: Int32Array;
  /** Per transition, the change of each changing place. */
  readonly changes: Float64Array;
  setConstants(constants: Float64Array): void;
}

/** Byte addresses. */
class Layout {
  size = 0;
  readonly words = this.take(8);
  readonly layerOffsets = this.take(2);
  readonly lanes = Object.fromEntries(LANE_FIELDS.map((field) => [field, this.take(MOST_LANES)])) as Record<
    (typeof LANE_FIELDS)[number],
    number
  >;
  readonly ziggurat = this.take(ZIGGURAT.length);
  readonly numbers = new Map<number, number>();
  readonly constants = new Map<number, number>();
  readonly marking: number;
  readonly changes: number;

  constructor({ placeCount, changing, hazards }: PlainNet) {
    this.marking = this.take(MOST_LANES * placeCount);
    this.changes = this.take(hazards.length * changing.length);
    for (const { space, index } of refsOf(hazards)) if (space === "constant") this.constants.set(index, this.take(2));
  }

  number(value: number): number {
    if (!this.numbers.has(value)) this.numbers.set(value, this.take(2));
    return this.numbers.get(value) as number;
  }

  place(place: number, pair: number): number {
    return this.marking + 8 * MOST_LANES * place + 16 * pair;
  }

  private take(doubles: number): number {
    const address = this.size;
    this.size += 16 * Math.ceil(doubles / 2);
    return address;
  }
}

/** Adds up items by halves, so that the additions do not wait for each other. */
function balanced(op: "i32x4.add" | "v128.or" | "f64x2.pmin", items: readonly Code[]): Code {
  const half = items.length >> 1;
  return half === 0 ? items[0] : vector(op, balanced(op, items.slice(0, half)), balanced(op, items.slice(half)));
}

function emitHazards(loop: Loop, layout: Layout, net: PlainNet, pair: number): { sums: Code[]; due: Code } {
  const lane = (address: number): Code => load(address + 16 * pair);
  const emit = vectorEmitter(loop, (leaf: Expr) => {
    if (leaf.kind === "ref")
      return load(
        leaf.space === "place" ? layout.place(leaf.index, pair) : (layout.constants.get(leaf.index) as number),
      );
    return load(layout.number(leaf.kind === "number" ? leaf.value : Number.NaN));
  });
  const sums: Code[] = [];
  const watched: Code[] = [];
  for (const [j, formula] of net.hazards.entries()) {
    const hazard = emit(formula);
    sums.push(loop.keep(j === 0 ? hazard : vector("f64x2.add", sums[j - 1], hazard)));
    if (net.mayBeNegative[j]) watched.push(hazard);
  }
  const total = sums[sums.length - 1];
  const faults = [vector("f64x2.eq", total, load(layout.number(Infinity)))];
  if (watched.length > 0) faults.push(vector("f64x2.lt", balanced("f64x2.pmin", watched), load(layout.number(0))));
  // A total of −0 must not make the wait −∞; and all bits set is not a number.
  const wait = vector("f64x2.div", lane(layout.lanes.left), vector("f64x2.abs", total));
  return { sums, due: loop.keep(balanced("v128.or", [vector("f64x2.add", lane(layout.lanes.time), wait), ...faults])) };
}

/** The transition is the number of partial sums that the draw has passed, so choosing it takes no branch. */
function emitFiring(
  loop: Loop,
  layout: Layout,
  { changing }: PlainNet,
  pair: number,
  sums: readonly Code[],
  uniform: Code,
): void {
  const target = loop.keep(vector("f64x2.mul", uniform, sums[sums.length - 1]));
  const passed = sums.slice(0, -1).map((sum) => vector("f64x2.le", sum, target));
  const negatedIndex = loop.keep(passed.length > 0 ? balanced("i32x4.add", passed) : load(layout.number(0)));
  const [first, second] = [0, 2].map((lane) =>
    loop.keep(scalar("i32.mul", integerLane(negatedIndex, lane), integer(-8 * changing.length)), "integer"),
  );
  for (const [k, place] of changing.entries()) {
    const address = layout.place(place, pair);
    loop.add(store(address, vector("f64x2.add", load(address), gather(layout.changes + 8 * k, first, second))));
  }
}

function emitLoop(layout: Layout, net: PlainNet, pairs: readonly number[]): Loop {
  const loop = new Loop();
  const { time, left, limit, due, live, overhang } = layout.lanes;
  const isLive = (pair: number): Code => vector("f64x2.lt", load(live + 16 * pair), load(layout.number(0)));
  const anyOf = (masks: readonly Code[]): Code => vector("v128.any_true", balanced("v128.or", masks));
  const hazards = pairs.map((pair) => emitHazards(loop, layout, net, pair));
  for (const pair of pairs) loop.add(store(due + 16 * pair, hazards[pair].due));
  loop.leaveIf(
    anyOf(
      pairs.map((pair) =>
        vector("v128.andnot", isLive(pair), vector("f64x2.le", hazards[pair].due, load(limit + 16 * pair))),
      ),
    ),
  );

  const random = new RandomCode(loop, layout);
  const uniforms = random.uniforms(pairs);
  for (const pair of pairs) {
    loop.add(store(time + 16 * pair, hazards[pair].due));
    emitFiring(loop, layout, net, pair, hazards[pair].sums, uniforms[pair]);
  }
  const { offsets, draws } = random.exponentials(pairs);
  random.save();
  loop.add(store(layout.layerOffsets, offsets));
  const overhangs = draws.map(({ value, bound }) => loop.keep(vector("f64x2.ge", value, bound)));
  for (const pair of pairs)
    loop.add([store(left + 16 * pair, draws[pair].value), store(overhang + 16 * pair, overhangs[pair])]);
  loop.leaveIf(loop.countDown());
  loop.leaveIf(anyOf(overhangs));
  return loop;
}

interface Engine {
  validate(bytes: Uint8Array): boolean;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: { f: Kernel["advance"]; m: { buffer: ArrayBuffer } } };
}

/** Nothing, where WebAssembly's vector instructions are missing. */
export function createKernel(net: PlainNet, laneCount: 2 | 4): Kernel | undefined {
  const layout = new Layout(net);
  const bytes = emitLoop(layout, net, laneCount === 2 ? [0] : [0, 1]).encode(Math.ceil(layout.size / PAGE_BYTES));
  const engine = (globalThis as { WebAssembly?: unknown }).WebAssembly as Engine | undefined;
  if (!engine?.validate(bytes)) return undefined;
  const {
    f: advance,
    m: { buffer },
  } = new engine.Instance(new engine.Module(bytes)).exports;
  const doubles = (address: number, length: number): Float64Array => new Float64Array(buffer, address, length);
  doubles(layout.ziggurat, ZIGGURAT.length).set(ZIGGURAT);
  for (const [value, address] of layout.numbers) doubles(address, 2).fill(value);
  return {
    advance,
    lanes: Object.fromEntries(
      LANE_FIELDS.map((field) => [field, doubles(layout.lanes[field], MOST_LANES)]),
    ) as Kernel["lanes"],
    marking: doubles(layout.marking, MOST_LANES * net.placeCount),
    words: new Int32Array(buffer, layout.words, 4 * MOST_LANES),
    layerOffsets: new Int32Array(buffer, layout.layerOffsets, MOST_LANES),
    changes: doubles(layout.changes, net.hazards.length * net.changing.length),
    setConstants(constants) {
      for (const [index, address] of layout.constants) doubles(address, 2).fill(constants[index]);
    },
  };
}
