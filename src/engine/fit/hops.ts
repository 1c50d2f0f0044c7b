import { Random } from "../simulate/state/random.ts";
import type { Scored } from "./likelihood.ts";
import type { Descent } from "./search.ts";
import type { Space } from "./space.ts";

/** So many points are run without slopes, which is cheap, and the search goes on from the best. */
const CANDIDATES = 20;
/** A start ends after so many hops in a row that gain less than `GAIN`, later if it beats the earlier starts. */
const HOPS = { misses: 4, missesOfRecord: 16, most: 60 };
const GAIN = 0.5;
/** The shares of a start's usual steps that its first descent and a hop take. */
const SHARES = { first: 0.2, hop: 0.1 };
/** Of the parameters, a leap draws this share anew. */
const REDRAWN = 0.4;
/** How far a shake moves a coordinate at most, and the curvature below which it draws it anew. */
const SHAKE = { reach: 1.2, flat: 0.1 };

type Kick = (from: Scored, space: Space, random: Random) => Float64Array;

const leap: Kick = ({ x }, space, random) =>
  x.map((each, p) => (random.uniform() < REDRAWN ? space.within(p, random.uniform()) : each));

const shake: Kick = ({ x, curvature }, space, random) =>
  x.map((each, p) => {
    const isIdle = curvature[p * x.length + p] < SHAKE.flat || each === space.lower[p] || each === space.upper[p];
    if (isIdle) return space.within(p, random.uniform());
    return Math.min(space.upper[p], Math.max(space.lower[p], each + SHAKE.reach * (2 * random.uniform() - 1)));
  });

/** A start for a likelihood with many valleys: it hops from one to a deeper one (Wales and Doye, 1997). */
export class Hopping {
  private readonly random = new Random();

  constructor(
    private readonly descent: Descent,
    seed: number,
    start: number,
  ) {
    this.random.seed(seed, start);
  }

  /** The best of these values and some random ones. */
  beginning(values: readonly number[]): readonly number[] {
    const { space } = this.descent.likelihood;
    const drawn = space.pointOf(values);
    const anywhere = () => drawn.map((_, p) => space.within(p, this.random.uniform()));
    return this.bestOf((candidate) => (candidate === 0 ? drawn : anywhere())) ?? values;
  }

  /** `record` is the least cost of earlier starts. */
  from(values: readonly number[], record: number): Scored | undefined {
    const { descent, random } = this;
    const first = descent.roughly(values, SHARES.first);
    if (!first) return undefined;
    let best = first;
    for (let hop = 0, misses = 0; hop < HOPS.most; hop++) {
      if (misses >= (best.cost < record - GAIN ? HOPS.missesOfRecord : HOPS.misses)) break;
      const kick = hop % 2 === 0 ? leap : shake;
      const landing = this.bestOf(() => kick(best, descent.likelihood.space, random));
      const found = landing && descent.roughly(landing, SHARES.hop, false);
      misses = found && found.cost < best.cost - GAIN ? 0 : misses + 1;
      if (found && found.cost < best.cost) best = found;
    }
    return best;
  }

  private bestOf(draw: (candidate: number) => Float64Array): readonly number[] | undefined {
    const tried = Array.from({ length: CANDIDATES }, (_, candidate) => this.descent.glance(draw(candidate)));
    return tried.filter((each) => each !== undefined).sort((a, b) => a.cost - b.cost)[0]?.values;
  }
}
