import { testsOf } from "../../compile/linearity.ts";
import { buildLinks, type Links, linksFrom, reversed } from "../../compile/links.ts";
import type { Odes } from "../../compile/ode-code.ts";
import type { Program } from "../../compile/program.ts";
import { mayFlow } from "../../compile/roles.ts";
import { cellAt } from "../../compile/rows.ts";
import type { OdeSystem } from "../../ode/integrator.ts";
import type { RunState } from "../state/state.ts";
import type { Switches } from "../state/switches.ts";
import { type Follower, Followers } from "./followers.ts";

/** A transition whose flow is not linear in the shares of the slides that it reads. */
interface Tangle {
  readonly transition: number;
  /** Per slide: its leading surface, and the surfaces that the transition reads through it. */
  readonly strands: readonly (readonly [leader: number, surfaces: readonly number[]])[];
}

/** A tangle costs an evaluation for each combination of sides. */
const MOST_STRANDS = 12;

/** `tested` lists a surface once for each test of it. It has only the flows with several tests, or a curved one. */
function suspectsOf(program: Program): { tested: Map<number, number[]>; curved: Set<number>; readers: Links } {
  const tested = new Map<number, number[]>();
  const curved = new Set<number>();
  for (const behaviour of program.behaviours.filter(({ role, rows }) => mayFlow(role) && rows.switches.width > 0)) {
    const { tests, isLinear } = testsOf(behaviour);
    const { ids, switches } = behaviour.rows;
    for (const [row, j] of isLinear && tests.length < 2 ? [] : ids.entries()) {
      tested.set(
        j,
        tests.map((test) => cellAt(switches, row, 2 * test) >> 1),
      );
      if (!isLinear) curved.add(j);
    }
  }
  const reads = buildLinks(program.transitionCount, (link) => {
    for (const [j, surfaces] of tested) for (const surface of surfaces) link(j, surface);
  });
  return { tested, curved, readers: reversed(reads, program.surfaceCount) };
}

/**
 * The derivative while sliding: the mean over the sides of the slides, weighted by their shares. For most flows that is
 * the formula with shares for switches. A flow that tests one slide twice, or not linearly, is averaged side by side.
 */
export class Mixture {
  followers: readonly Follower[] = [];
  readonly finder: Followers;
  private tangles: readonly Tangle[] = [];
  private mirrored: ReadonlySet<number> = new Set();

  constructor(
    private readonly state: RunState,
    private readonly switches: Switches,
    private readonly odes: Odes,
    private readonly plain: OdeSystem["derivative"],
  ) {
    this.finder = new Followers(state, switches);
  }

  begin(): void {
    this.followers = [];
    this.tangles = [];
  }

  /** Call with the surfaces of each slide, the oldest first, while the marking array equals `y`. */
  arrange(slides: readonly (readonly number[])[], y: Float64Array): void {
    const leaderOf = new Map(slides.flatMap((surfaces) => surfaces.map((k) => [k, surfaces[0]] as const)));
    for (const { surface } of this.followers) if (!leaderOf.has(surface)) this.switches.restoreShares(surface);
    const leaders = slides.map(([first]) => first);
    this.followers = this.finder.of(leaders, new Set(leaderOf.keys()), y);
    this.mirrored = new Set(this.followers.flatMap(({ surface, isMirrored }) => (isMirrored ? [surface] : [])));
    for (const { surface, holders } of this.followers) leaderOf.set(surface, holders[holders.length - 1]);
    this.tangles = this.tanglesAmong(leaderOf);
  }

  /** Forgets what depends on these surfaces. What is left is good for the rows of this instant. */
  release(surfaces: readonly number[]): void {
    const isLost = ({ surface, holders }: Follower): boolean => [surface, ...holders].some((k) => surfaces.includes(k));
    const freed = this.followers.filter(isLost).map(({ surface }) => surface);
    for (const surface of freed) this.switches.restoreShares(surface);
    const gone = new Set([...surfaces, ...freed]);
    this.followers = this.followers.filter(({ surface }) => !gone.has(surface));
    this.tangles = this.tangles.filter(({ strands }) => !strands.flat(2).some((k) => gone.has(k)));
  }

  derivative(t: number, y: Float64Array, out: Float64Array): void {
    const { switches, odes } = this;
    for (const { surface, holders } of this.followers)
      this.follow(surface, switches.shareOf(holders[holders.length - 1]));
    this.plain(t, y, out);
    for (const tangle of this.tangles) {
      if (!this.state.machine.memory.active[tangle.transition]) continue;
      odes.addFlow(tangle.transition, t, y, out, -1);
      this.eachCorner(tangle, (weight) => odes.addFlow(tangle.transition, t, y, out, weight));
    }
  }

  /** On the marking array, at the shares of the last `derivative`. */
  flowOf(transition: number): number {
    const flow = this.state.machine.code("flow");
    const tangle = this.tangles.length > 0 && this.tangles.find((other) => other.transition === transition);
    if (!tangle) return flow(transition);
    let mean = 0;
    this.eachCorner(tangle, (weight) => {
      mean += weight * flow(transition);
    });
    return mean;
  }

  private follow(surface: number, share: number): void {
    this.switches.setShare(surface, this.mirrored.has(surface) ? 1 - share : share);
  }

  private eachCorner({ strands }: Tangle, visit: (weight: number) => void): void {
    const shares = strands.map(([leader]) => this.switches.shareOf(leader));
    for (let corner = 0; corner < 2 ** strands.length; corner++) {
      let weight = 1;
      for (const [i, [, surfaces]] of strands.entries()) {
        const side = (corner >> i) & 1;
        weight *= side ? shares[i] : 1 - shares[i];
        for (const surface of surfaces) this.follow(surface, side);
      }
      if (weight > 0) visit(weight);
    }
    for (const [i, [, surfaces]] of strands.entries()) for (const surface of surfaces) this.follow(surface, shares[i]);
  }

  private tanglesAmong(leaderOf: ReadonlyMap<number, number>): Tangle[] {
    const { machine, program, incidents, time } = this.state;
    const { tested, curved, readers } = machine.once("suspect flows", () => suspectsOf(program));
    if (tested.size === 0) return [];
    const suspects = new Set([...leaderOf.keys()].flatMap((surface) => [...linksFrom(readers, surface)]));
    return [...suspects].flatMap((transition) => {
      const strands = new Map<number, number[]>();
      for (const surface of tested.get(transition) ?? []) {
        const leader = leaderOf.get(surface);
        if (leader !== undefined) strands.set(leader, [...(strands.get(leader) ?? []), surface]);
      }
      if (!curved.has(transition) && [...strands.values()].every(({ length }) => length === 1)) return [];
      if (strands.size <= MOST_STRANDS) return [{ transition, strands: [...strands] }];
      const cause = `its rate mixes tests of over ${MOST_STRANDS} thresholds that the marking slides along at once`;
      throw incidents.failure("bad-value", { transition }, time, cause);
    });
  }
}
