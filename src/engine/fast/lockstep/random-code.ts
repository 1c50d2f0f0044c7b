import { type Code, halves, integer, integerLane, type Loop, load, store, vector } from "./wasm.ts";

/** Where the generator's state, tables and constants are. */
export interface RandomLayout {
  /** Four vectors: word k of each lane's generator is in vector k. */
  readonly words: number;
  readonly ziggurat: number;
  /** The address of a vector that holds a double in each lane. */
  number(value: number): number;
}

const shifted = (op: "i32x4.shl" | "i32x4.shr_u", value: Code, by: number): Code => vector(op, value, integer(by));
const rotated = (value: Code, by: number): Code =>
  vector("v128.or", shifted("i32x4.shl", value, by), shifted("i32x4.shr_u", value, 32 - by));
const xor = (a: Code, b: Code): Code => vector("v128.xor", a, b);

/** `Random`, on four lanes at once. */
export class RandomCode {
  private words: Code[];

  constructor(
    private readonly loop: Loop,
    private readonly layout: RandomLayout,
  ) {
    this.words = [0, 1, 2, 3].map((k) => loop.keep(load(layout.words + 16 * k)));
  }

  /** One vector for each pair of lanes. */
  uniforms(pairs: readonly number[], high = this.bits(), low = this.bits()): Code[] {
    const [upper, lower] = [shifted("i32x4.shr_u", high, 5), shifted("i32x4.shr_u", low, 6)].map((bits) =>
      this.loop.keep(bits),
    );
    const scaled = (bits: Code, pair: number, scale: number): Code =>
      vector(
        "f64x2.mul",
        vector("f64x2.convert_low_i32x4_s", pair === 0 ? bits : halves(bits, bits, 1, 1)),
        load(this.layout.number(scale)),
      );
    return pairs.map((pair) =>
      this.loop.keep(vector("f64x2.add", scaled(upper, pair, 2 ** -27), scaled(lower, pair, 2 ** -53))),
    );
  }

  /** The quick part of `Random.exponential`. A draw is final if it is below its `bound`. `offsets` is 8 times the layers. */
  exponentials(pairs: readonly number[]): { offsets: Code; draws: { value: Code; bound: Code }[] } {
    const { loop } = this;
    const [high, low] = [this.bits(), this.bits()];
    const fiveBits = (bits: Code, to: number): Code => shifted("i32x4.shr_u", shifted("i32x4.shl", bits, 27), 27 - to);
    const offsets = loop.keep(vector("v128.or", fiveBits(high, 8), fiveBits(low, 3)));
    const draws = this.uniforms(pairs, high, low).map((uniform, pair) => {
      const [a, b] = [0, 1].map((lane) => loop.keep(load(this.layout.ziggurat, integerLane(offsets, 2 * pair + lane))));
      return { value: loop.keep(vector("f64x2.mul", uniform, halves(a, b, 0, 2))), bound: halves(a, b, 1, 3) };
    });
    return { offsets, draws };
  }

  save(): void {
    for (const [k, word] of this.words.entries()) this.loop.add(store(this.layout.words + 16 * k, word));
  }

  private bits(): Code {
    const keep = (code: Code): Code => this.loop.keep(code);
    const [a, b] = this.words;
    const c = keep(xor(this.words[2], a));
    const d = keep(xor(this.words[3], b));
    const result = keep(vector("i32x4.add", rotated(keep(vector("i32x4.add", a, this.words[3])), 7), a));
    this.words = [xor(a, d), xor(b, c), xor(c, shifted("i32x4.shl", b, 9)), rotated(d, 11)].map(keep);
    return result;
  }
}
