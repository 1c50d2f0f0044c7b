const rotated = (bits: number, by: number): number => (bits << by) | (bits >>> (32 - by));

/** The finaliser of MurmurHash3: a bijection in which every bit affects every other. */
function scrambled(bits: number): number {
  let x = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return x ^ (x >>> 16);
}

const LAYERS = 1024;
/** Where the tail starts: the value for which the top layer ends at the density's peak. */
const TAIL = 9.256164544265545;

/** The widths of layers of equal area that cover exp(−x), from the bottom up (Marsaglia and Tsang, 2000). */
export const ZIGGURAT = new Float64Array(LAYERS + 1);
ZIGGURAT[0] = TAIL + 1;
ZIGGURAT[1] = TAIL;
for (let layer = 1; layer < LAYERS - 1; layer++) {
  ZIGGURAT[layer + 1] = -Math.log(Math.exp(-ZIGGURAT[layer]) + ((TAIL + 1) * Math.exp(-TAIL)) / ZIGGURAT[layer]);
}

/** xoshiro128++ (Blackman and Vigna, 2021), with a stream of its own for each seed, run and leg of a run that is continued. */
export class Random {
  readonly words = new Int32Array(new ArrayBuffer(16));

  seed(seed: number, run: number, leg = 0): void {
    const { words } = this;
    words[0] = seed % 2 ** 32;
    words[1] = Math.floor(seed / 2 ** 32);
    words[2] = run;
    words[3] = 0x6a09e667 + leg;
    // Each round can be undone, so no two runs start alike.
    for (let round = 1; round <= 12; round++) {
      words[round & 3] ^= scrambled(words[(round - 1) & 3] + Math.imul(round, 0x9e3779b9));
    }
  }

  bits(): number {
    const { words } = this;
    const a = words[0];
    const b = words[1];
    const c = words[2] ^ a;
    const d = words[3] ^ b;
    const result = (rotated((a + words[3]) | 0, 7) + a) | 0;
    words[0] = a ^ d;
    words[1] = b ^ c;
    words[2] = c ^ (b << 9);
    words[3] = rotated(d, 11);
    return result;
  }

  /** In [0, 1), with 53 random bits. */
  uniform(): number {
    return ((this.bits() >>> 5) * 2 ** 26 + (this.bits() >>> 6)) / 2 ** 53;
  }

  /** In (0, 1), so that every distribution has a finite quantile there. */
  variate(): number {
    return this.uniform() || 2 ** -53;
  }

  /** By the ziggurat method. The layer comes from the bits that the uniform leaves over. */
  exponential(): number {
    const high = this.bits();
    const low = this.bits();
    const layer = ((high & 31) << 5) | (low & 31);
    const x = (((high >>> 5) * 2 ** 26 + (low >>> 6)) / 2 ** 53) * ZIGGURAT[layer];
    return x < ZIGGURAT[layer + 1] ? x : this.finishExponential(layer, x);
  }

  /** For the one draw in 150 that falls where its layer overhangs the density. */
  finishExponential(layer: number, x: number): number {
    if (layer === 0) return TAIL + this.exponential();
    const bottom = Math.exp(-ZIGGURAT[layer]);
    const height = bottom + this.uniform() * (Math.exp(-ZIGGURAT[layer + 1]) - bottom);
    return height < Math.exp(-x) ? x : this.exponential();
  }
}

/**
 * A function that gives the variates for one run's constants and initial markings. Each name has a stream of its own, so
 * that setting one of them, or adding one, leaves the draws of the others alone.
 */
export function chanceOf(seed: number, run: number): (name: string) => number {
  const streams = new Map<string, Random>();
  return (name) => {
    let stream = streams.get(name);
    if (!stream) {
      stream = new Random();
      // No run is continued so often that it gets to these legs.
      stream.seed(seed, run, [...name].reduce((hash, letter) => scrambled(hash + letter.charCodeAt(0)), 0) | (1 << 31));
      streams.set(name, stream);
    }
    return stream.variate();
  };
}
