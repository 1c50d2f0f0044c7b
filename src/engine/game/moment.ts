import { evaluation } from "../expr/algebra.ts";
import type { Expr } from "../expr/expr.ts";
import type { RefNamer } from "../expr/print.ts";
import { type Board, type Frame, Mode } from "./playthrough.ts";

/** A transition in a draw, with its rate or weight and its chance of winning. */
export interface Contender {
  readonly transition: number;
  readonly value: number;
  readonly chance: number;
}

export function refNamer({ places, constants }: Board): RefNamer {
  return ({ space, index }) => (space === "time" ? "time" : (space === "place" ? places : constants)[index].name);
}

/** A frame, read with its board. */
export class Moment {
  readonly evaluate: (formula: Expr) => number;
  /** The immediate transitions that can fire, likeliest first. While there are any, nothing else can. */
  readonly immediates: readonly Contender[];
  /** The transitions that race at random, likeliest first. */
  readonly racers: readonly Contender[];

  constructor(
    readonly board: Board,
    readonly frame: Frame,
  ) {
    this.evaluate = evaluation(({ space, index }) => {
      if (space === "time") return frame.time;
      return space === "place" ? frame.marking[index] : board.constants[index].value;
    });
    this.immediates = this.contenders("immediate");
    this.racers = this.contenders("stochastic", "continuous");
  }

  /** Whether a click may fire it: priority holds by hand too, but rates and timers do not. */
  canFire(transition: number): boolean {
    const { modes, values } = this.frame;
    if (modes[transition] !== Mode.ENABLED) return false;
    return this.board.transitions[transition].kind === "immediate"
      ? values[transition] > 0
      : this.immediates.length === 0;
  }

  isFlowing(transition: number): boolean {
    return this.frame.modes[transition] === Mode.FLOW && this.frame.values[transition] !== 0;
  }

  /** Whether it flows at less than its rate, so that a place stays at a threshold. */
  isHeld(transition: number): boolean {
    const { flow } = this.board.transitions[transition];
    if (!flow || !this.isFlowing(transition)) return false;
    return Math.abs(this.frame.values[transition]) < Math.abs(this.evaluate(flow)) * (1 - 1e-6);
  }

  private contenders(...kinds: readonly string[]): Contender[] {
    const { modes, values } = this.frame;
    const entered = this.board.transitions.flatMap(({ kind }, j) =>
      modes[j] === Mode.ENABLED && values[j] > 0 && kinds.includes(kind) ? [j] : [],
    );
    const total = totalOf(entered.map((j) => ({ value: values[j] })));
    return entered
      .map((transition) => ({ transition, value: values[transition], chance: values[transition] / total }))
      .sort((a, b) => b.value - a.value);
  }
}

export const totalOf = (contenders: readonly { value: number }[]): number =>
  contenders.reduce((sum, { value }) => sum + value, 0);
