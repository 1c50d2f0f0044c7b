import type { Past as Rules } from "../../compile/past.ts";
import { Trait } from "../../compile/roles.ts";
import { inSolvingOrder, placesIn, type Rule } from "../../compile/rules.ts";
import { groupOf } from "../../net/flat.ts";
import { initialValue } from "../../net/marking.ts";
import { InputError } from "../../problem.ts";
import type { RunState } from "../state/state.ts";
import { type Formula, formulasOf, type Stage, solveAll } from "./stage.ts";
import { blockOf, failureOf } from "./system.ts";

/** The net up to time 0, on a point of its own: the initial marking, the time, and the constants as they were then. */
export class Past {
  private readonly point: Float64Array;
  private readonly formulas: Map<Rule, Formula>;
  private readonly blocks: readonly Stage[];
  private readonly solved: ReadonlySet<number>;
  private solvedAt = Number.NaN;

  constructor(
    private readonly state: RunState,
    private readonly rules: Rules,
  ) {
    const { machine, program } = state;
    const { placeCount } = program;
    const { constraints, sources, markings } = rules;
    this.point = new Float64Array(placeCount + 1 + machine.memory.c.length);
    this.formulas = machine.once("past", () =>
      formulasOf(machine, [...constraints, ...sources, ...markings], ({ space, index }) =>
        space === "place" ? index : space === "time" ? placeCount : placeCount + 1 + index,
      ),
    );
    const formulasIn = (group: readonly Rule[]) => group.map((rule) => this.formulas.get(rule) as Formula);
    this.blocks = inSolvingOrder(constraints).map((group) =>
      blockOf(state, group, formulasIn(group), (place) => place),
    );
    this.solved = new Set(constraints.map(({ places }) => places[0]));
  }

  /** Mends the initial markings that were worked out from guesses. */
  begin(): void {
    const { point, state } = this;
    const { marking, program, machine, start } = state;
    point.set(marking);
    point.set(machine.memory.c, marking.length);
    const given = new Set(start.overridden);
    const markings = this.rules.markings.filter(({ places }) => !given.has(places[0]));
    for (const { places } of markings) point[places[0]] = Number.NaN;
    const fault = solveAll(this.blocks, point, true);
    if (fault) throw failureOf(fault, 0);
    this.solvedAt = 0;
    for (const place of this.solved) marking[place] = point[place];
    for (const rule of markings) {
      const [place] = rule.places;
      const value = (this.formulas.get(rule) as Formula).valueAt(point);
      try {
        const isCounted = program.traits[place] & Trait.COUNTED;
        marking[place] = initialValue(isCounted ? Math.round(value) : value, groupOf(program.flat.places, place));
      } catch (error) {
        throw error instanceof InputError ? failureOf({ owner: rule.owner, cause: error.message }, 0) : error;
      }
    }
  }

  /** The value of a remembered formula as a function of time. From 0 on, it is that of just before. */
  of(source: number): (time: number) => number {
    const { point, blocks } = this;
    const rule = this.rules.sources.find(({ places }) => places[0] === source) as Rule;
    const formula = this.formulas.get(rule) as Formula;
    const readsSolved = placesIn(rule.formula).some((place) => this.solved.has(place));
    return (given) => {
      const time = Math.min(given, -Number.MIN_VALUE);
      point[this.state.program.placeCount] = time;
      if (readsSolved && time !== this.solvedAt) {
        this.solvedAt = solveAll(blocks, point, false) ? Number.NaN : time;
        if (this.solvedAt !== time) return Number.NaN;
      }
      return formula.valueAt(point);
    };
  }
}
