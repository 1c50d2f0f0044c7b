/** Just enough of the WebAssembly binary format for one function on 128-bit vectors. */

/** Instructions, as nested lists of bytes. */
export type Code = number | readonly Code[];

const VECTOR_OPCODES = {
  "f64x2.eq": 0x47,
  "f64x2.ne": 0x48,
  "f64x2.lt": 0x49,
  "f64x2.gt": 0x4a,
  "f64x2.le": 0x4b,
  "f64x2.ge": 0x4c,
  "v128.not": 0x4d,
  "v128.and": 0x4e,
  "v128.andnot": 0x4f,
  "v128.or": 0x50,
  "v128.xor": 0x51,
  "v128.bitselect": 0x52,
  "v128.any_true": 0x53,
  "f64x2.floor": 0x75,
  "i32x4.shl": 0xab,
  "i32x4.shr_u": 0xad,
  "i32x4.add": 0xae,
  "f64x2.abs": 0xec,
  "f64x2.neg": 0xed,
  "f64x2.sqrt": 0xef,
  "f64x2.add": 0xf0,
  "f64x2.sub": 0xf1,
  "f64x2.mul": 0xf2,
  "f64x2.div": 0xf3,
  "f64x2.min": 0xf4,
  "f64x2.max": 0xf5,
  "f64x2.pmin": 0xf6,
  "f64x2.convert_low_i32x4_s": 0xfe,
} as const;
const SCALAR_OPCODES = { "i32.eqz": 0x45, "i32.sub": 0x6b, "i32.mul": 0x6c } as const;
const VECTOR_PREFIX = 0xfd;
const I32 = 0x7f;
const V128 = 0x7b;
export const PAGE_BYTES = 65536;

export type VectorOperator = keyof typeof VECTOR_OPCODES;

function unsigned(value: number): Code {
  return value < 128 ? value : [(value & 127) | 128, unsigned(value >>> 7)];
}

function signed(value: number): Code {
  return value >= -64 && value < 64 ? value & 127 : [(value & 127) | 128, signed(value >> 7)];
}

function bytesOf(code: Code, into: number[] = []): number[] {
  if (typeof code === "number") into.push(code);
  else for (const part of code) bytesOf(part, into);
  return into;
}

const sized = (code: Code): Code => [unsigned(bytesOf(code).length), code];
const list = (...items: Code[]): Code => [unsigned(items.length), items];
const name = (text: string): Code => list(...Array.from(text, (letter) => letter.charCodeAt(0)));
const access = (opcode: number, offset: number): Code => [VECTOR_PREFIX, opcode, 3, unsigned(offset)];

export const integer = (value: number): Code => [0x41, signed(value)];
export const scalar = (op: keyof typeof SCALAR_OPCODES, ...args: Code[]): Code => [args, SCALAR_OPCODES[op]];
export const vector = (op: VectorOperator, ...args: Code[]): Code => [
  args,
  VECTOR_PREFIX,
  unsigned(VECTOR_OPCODES[op]),
];
export const load = (offset: number, address: Code = integer(0)): Code => [address, access(0x00, offset)];
export const store = (offset: number, value: Code): Code => [integer(0), value, access(0x0b, offset)];
/** Two doubles, from two addresses. */
export const gather = (offset: number, first: Code, second: Code): Code => [
  second,
  first,
  access(0x5d, offset),
  access(0x57, offset),
  1,
];
export const integerLane = (value: Code, lane: number): Code => [value, VECTOR_PREFIX, 0x1b, lane];
/** Picks two of the four 64-bit halves of two vectors. */
export const halves = (a: Code, b: Code, first: number, second: number): Code => [
  a,
  b,
  VECTOR_PREFIX,
  0x0d,
  [first, second].map((half) => Array.from({ length: 8 }, (_, byte) => 8 * half + byte)),
];

/** A function that repeats its body until told to leave, at most as often as its argument, and gives what is left of that. */
export class Loop {
  private readonly body: Code[] = [];
  private readonly localTypes: number[] = [];

  add(code: Code): void {
    this.body.push(code);
  }

  /** Computes a value here, and gives the code that reads it. */
  keep(value: Code, type: "vector" | "integer" = "vector"): Code {
    const local = unsigned(this.localTypes.push(type === "vector" ? V128 : I32));
    this.add([value, 0x21, local]);
    return [0x20, local];
  }

  leaveIf(condition: Code): void {
    this.add([condition, 0x0d, 1]);
  }

  /** Uses up one repetition, and gives the code that tells whether it was the last. */
  countDown(): Code {
    this.add([scalar("i32.sub", [0x20, 0], integer(1)), 0x21, 0]);
    return scalar("i32.eqz", [0x20, 0]);
  }

  /** A module that exports the function as `f` and its memory as `m`. */
  encode(pages: number): Uint8Array<ArrayBuffer> {
    const section = (id: number, ...entries: Code[]): Code => [id, sized(list(...entries))];
    const [block, loop, branch, end, noResult] = [0x02, 0x03, 0x0c, 0x0b, 0x40];
    const code = [block, noResult, loop, noResult, this.body, branch, 0, end, end, 0x20, 0, end];
    return Uint8Array.from(
      bytesOf([
        [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
        section(1, [0x60, list(I32), list(I32)]),
        section(3, 0),
        section(5, [0, unsigned(pages)]),
        section(7, [name("f"), 0, 0], [name("m"), 2, 0]),
        section(10, sized([list(...this.localTypes.map((type) => [1, type])), code])),
      ]),
    );
  }
}
