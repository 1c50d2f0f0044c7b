import { evaluation } from "../expr/algebra.ts";
import { type Expr, visit } from "../expr/expr.ts";
import type { RefNamer } from "../expr/print.ts";
import { endOfInstant } from "../spec/instant.ts";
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

function isUnknown(formula: Expr): boolean {
  let found = false;
  visit(formula, (part) => {
    found ||= part.kind === "op" && (part.op === "quantile" || part.op === "delay");
  });
  return found;
}

/** A frame, read with its board. */
export class Moment {
  /** NaN if the formula looks into the past, or draws. */
  readonly evaluate: (formula: Expr) => number;
  /** The events that are due now, or are about to be set off. They go before all but immediate transitions. */
  readonly urgentEvents: readonly number[];
  /** The events that their triggers would set off by turning true. */
  readonly armedEvents: readonly number[];
  /** The immediate transitions that can fire, likeliest first. While there are any, nothing else can. */
  readonly immediates: readonly Contender[];
  /** The transitions that race at random, likeliest first. */
  readonly racers: readonly Contender[];

  constructor(
    readonly board: Board,
    readonly frame: Frame,
  ) {
    const evaluate = evaluation(({ space, index }) => {
      if (space === "time") return frame.time;
      return space === "place" ? frame.marking[index] : board.constants[index].value;
    });
    this.evaluate = (formula) => (isUnknown(formula) ? Number.NaN : evaluate(formula));
    const spent = new Set(frame.spent);
    this.armedEvents = board.transitions.flatMap(({ kind }, j) => (kind === "event" && !spent.has(j) ? j : []));
    this.urgentEvents = [
      ...frame.pending.filter(({ due }) => due <= endOfInstant(frame.time)).map(({ transition }) => transition),
      ...this.armedEvents.filter((j) => frame.modes[j] === Mode.ENABLED),
    ];
    this.immediates = this.contenders("immediate");
    this.racers = this.contenders("stochastic", "continuous");
  }

  /** Whether a click may fire it: priority holds by hand too, but rates and timers do not. */
  canFire(transition: number): boolean {
    const { modes, values } = this.frame;
    const { kind } = this.board.transitions[transition];
    if (modes[transition] !== Mode.ENABLED || kind === "event") return false;
    return kind === "immediate" ? values[transition] > 0 : this.immediates.length + this.urgentEvents.length === 0;
  }

  isFlowing(transition: number): boolean {
    const { modes, values } = this.frame;
    return modes[transition] === Mode.FLOW && values[transition] !== 0 && !this.board.transitions[transition].fast;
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
