const WORD_BITS = 53;
/** After this many widenings of single places, all narrow places are widened together. */
const SINGLE_WIDENINGS = 12;

const bitsFor = (tokens: number): number => Math.max(1, tokens.toString(2).length);

/** Where each place's tokens lie in a packed marking. */
class Packing {
  readonly word: Int32Array;
  readonly unit: Float64Array;
  readonly capacity: Float64Array;
  readonly words: number;

  constructor(readonly widths: readonly number[]) {
    this.word = new Int32Array(widths.length);
    this.unit = new Float64Array(widths.length);
    this.capacity = Float64Array.from(widths, (width) => 2 ** width);
    let [word, used] = [0, 0];
    for (const [place, width] of widths.entries()) {
      if (used + width > WORD_BITS) [word, used] = [word + 1, 0];
      this.word[place] = word;
      this.unit[place] = 2 ** used;
      used += width;
    }
    this.words = word + 1;
  }

  pack(marking: Float64Array, data: Float64Array, at: number): void {
    data.fill(0, at, at + this.words);
    for (let place = 0; place < marking.length; place++)
      data[at + this.word[place]] += marking[place] * this.unit[place];
  }

  unpack(data: Float64Array, at: number, marking: Float64Array): void {
    for (let place = 0, rest = 0; place < marking.length; place++) {
      if (this.unit[place] === 1) rest = data[at + this.word[place]];
      const higher = rest === 0 ? 0 : Math.floor(rest / this.capacity[place]);
      marking[place] = rest - higher * this.capacity[place];
      rest = higher;
    }
  }
}

/** New token counts for some places. */
export interface Change {
  count: number;
  readonly places: Int32Array;
  readonly tokens: Float64Array;
}

/** A set of markings, numbered in order of arrival. Each place takes as many bits as it has needed so far. */
export class StateStore {
  size = 0;
  private packing: Packing;
  private data: Float64Array = new Float64Array(0);
  private bits: Int32Array = new Int32Array(0);
  /** Open addressing: one more than a state's number, or 0. */
  private table = new Int32Array(1024);
  private widenings = 0;

  constructor(initial: Float64Array) {
    this.packing = new Packing(Array.from(initial, bitsFor));
    this.allocate(64);
    this.packing.pack(initial, this.data, 0);
    this.size = 1;
    this.rehash();
  }

  get bytes(): number {
    return this.size * this.packing.words * 8;
  }

  read(state: number, marking: Float64Array): void {
    this.packing.unpack(this.data, state * this.packing.words, marking);
  }

  /** The number of the state that `change` makes of `state`, whose marking is given; −1 if it is new and `mayAdd` is false. */
  successor(state: number, marking: Float64Array, change: Change, mayAdd: boolean): number {
    const { count, places, tokens } = change;
    for (let k = 0; k < count; k++) if (tokens[k] >= this.packing.capacity[places[k]]) this.widen(places[k], tokens[k]);
    const { words, word, unit } = this.packing;
    if ((this.size + 1) * words > this.data.length) this.grow();
    const { data } = this;
    const at = this.size * words;
    for (let w = 0; w < words; w++) data[at + w] = data[state * words + w];
    for (let k = 0; k < count; k++) data[at + word[places[k]]] += (tokens[k] - marking[places[k]]) * unit[places[k]];
    const slot = this.slotOf(this.size);
    if (this.table[slot] !== 0 || !mayAdd) return this.table[slot] - 1;
    this.table[slot] = ++this.size;
    if (2 * this.size > this.table.length) {
      this.table = new Int32Array(2 * this.table.length);
      this.rehash();
    }
    return this.size - 1;
  }

  private grow(): void {
    const { data } = this;
    this.allocate(2 * this.size);
    this.data.set(data);
  }

  private allocate(states: number): void {
    this.data = new Float64Array(states * this.packing.words);
    this.bits = new Int32Array(this.data.buffer);
  }

  /** The slot of the state that equals this one, or the free slot where it belongs. */
  private slotOf(state: number): number {
    const { bits, table } = this;
    const length = 2 * this.packing.words;
    const at = state * length;
    let hash = 0;
    for (let i = 0; i < length; i++) {
      hash = Math.imul(hash ^ bits[at + i], 0x85ebca6b);
      hash = Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35);
      hash ^= hash >>> 16;
    }
    for (let slot = hash & (table.length - 1); ; slot = (slot + 1) & (table.length - 1)) {
      if (table[slot] === 0) return slot;
      const other = (table[slot] - 1) * length;
      let i = 0;
      while (i < length && bits[at + i] === bits[other + i]) i++;
      if (i === length) return slot;
    }
  }

  private rehash(): void {
    this.table.fill(0);
    for (let state = 0; state < this.size; state++) this.table[this.slotOf(state)] = state + 1;
  }

  private widen(place: number, tokens: number): void {
    const { packing: old, data } = this;
    const width = Math.min(WORD_BITS, Math.max(2 * old.widths[place], bitsFor(tokens)));
    const together = ++this.widenings > SINGLE_WIDENINGS;
    this.packing = new Packing(old.widths.map((own, k) => (together || k === place ? Math.max(own, width) : own)));
    this.allocate(2 * this.size);
    const marking = new Float64Array(old.widths.length);
    for (let state = 0; state < this.size; state++) {
      old.unpack(data, state * old.words, marking);
      this.packing.pack(marking, this.data, state * this.packing.words);
    }
    this.rehash();
  }
}
