import { givenConstantCount } from "../compile/names.ts";
import type { Program } from "../compile/program.ts";
import { overriddenPlaces, type Start } from "../compile/start.ts";
import { recount } from "../compile/totals.ts";
import { evaluation } from "../expr/algebra.ts";
import type { Ref } from "../expr/expr.ts";
import { drawingElements } from "../net/drawn.ts";
import { instanceCount, placeName } from "../net/flat.ts";
import { meaningOf } from "../net/meaning.ts";
import type { Values } from "../net/values.ts";
import type { SparsePattern } from "../ode/linear/matrix.ts";
import { InputError } from "../problem.ts";
import { meanValues } from "../spec/saved.ts";
import { Definitions, type Dependence } from "./definitions.ts";
import { type Law, lawsOf, processesOf, vanishing } from "./laws.ts";
import { planOf } from "./prepare.ts";
import { flowsOf, ProblemCode } from "./problem-code.ts";
import type { SimulationSpec } from "./spec.ts";

export type ProblemSpec = Pick<SimulationSpec, "net" | "values" | "settings" | "from">;

/** With the constants that the protocol of an earlier simulation has changed. */
export function withCarriedConstants({ net, values, from }: ProblemSpec): Values {
  if (!from?.constants.length) return values;
  const isCarried = (name: string) => from.constants.includes(name) && net.constants.some((each) => each.name === name);
  const carried = Array.from(meanValues(from, isCarried), ([name, value]) => ({ name, value }));
  return { ...values, overrides: [...carried, ...(values.overrides ?? [])] };
}

/** The markings of a net that goes on `from` other runs are their means. */
function refuseDrawn({ net, values, from }: ProblemSpec): void {
  const { constants, places } = drawingElements(net, values);
  const [name] = [...constants, ...(from ? [] : places)];
  if (name === undefined) return;
  const subject = { type: constants.length > 0 ? "constant" : "place", name } as const;
  const cause = "it is drawn at random, so it differs from run to run. Set it to a value";
  throw new InputError(`${subject.type} ${name}: ${cause}`, { subject });
}

/** Later than any test on time in a rate. */
export const LATE = 1e30;

/**
 * The ODEs of a net's continuous reading, y′ = f(y), without a run. `y` holds the places in `program.flowing`; the others
 * are held. Timed and immediate transitions are idle. Every switch is set by the `y` that is given.
 */
export class OdeProblem {
  readonly program: Program;
  readonly size: number;
  readonly definitions: Definitions;
  /** Call `changed` after writing to it, or to `time`. */
  readonly start: Start;
  time = LATE;
  readonly code: ProblemCode;
  private readonly isFloor: Uint8Array;

  constructor(readonly spec: ProblemSpec) {
    const { net, from } = spec;
    const values = withCarriedConstants(spec);
    const settings = {
      ...spec.settings,
      algorithm: "continuous",
      moleculesPerUnit: undefined,
      settle: undefined,
    } as const;
    const { machine, start, drawStart } = planOf({ net, values, settings, columns: [] });
    if (drawStart || from) refuseDrawn(spec);
    this.code = machine.once(
      "problem",
      () => new ProblemCode(flowsOf(machine.program, settings.semantics === "adaptive")),
    );
    const { program } = this.code;
    this.program = program;
    this.size = program.flowing.length;
    this.isFloor = new Uint8Array(program.surfaceCount);
    for (const { rows, isFloor } of program.surfaces) for (const id of rows.ids) this.isFloor[id] = +isFloor;

    const given = start.constants.subarray(0, givenConstantCount(net));
    const derived = program.derivedConstants.map(evaluation(({ index }) => given[index]));
    const marking = new Float64Array(program.placeCount).map((_, place) => start.marking[place] ?? 0);
    this.start = { constants: Float64Array.from([...given, ...derived]), marking };
    const saved = from ? meanValues(from, () => true) : new Map<string, number>();
    const carried = new Set(from && this.placeNames().flatMap((name, place) => (saved.has(name) ? place : [])));
    for (const place of from ? overriddenPlaces(program, values) : []) carried.delete(place);
    for (const place of carried) marking[place] = saved.get(placeName(program.flat, place)) as number;
    this.definitions = new Definitions(program, meaningOf(net, values), values, carried);
    this.changed();
  }

  /** Of all places of the unfolded net, held ones too. */
  placeNames(): string[] {
    const { flat } = this.program;
    return Array.from({ length: instanceCount(flat.places) }, (_, place) => placeName(flat, place));
  }

  changed(): void {
    recount(this.program.keptTotals, this.start.marking);
    this.code.user = undefined;
  }

  /** The flowing part of a marking, by default the initial one. */
  stateOf(marking = this.start.marking): Float64Array {
    const { flowing } = this.program;
    return new Float64Array(flowing.length).map((_, component) => marking[flowing[component]]);
  }

  /** With the held places. */
  markingOf(y: Float64Array): Float64Array {
    const marking = this.start.marking.slice();
    for (const [component, place] of this.program.flowing.entries()) marking[place] = y[component];
    return marking;
  }

  derivative(y: Float64Array, out: Float64Array): void {
    this.moveTo(y);
    this.code.odes.derivative(this.time, y, out);
  }

  /** Per component, the summed sizes of the terms that `derivative` adds up. */
  gross(y: Float64Array, out: Float64Array): void {
    this.moveTo(y);
    this.code.gross(this.time, y, out);
  }

  get pattern(): SparsePattern {
    return this.code.jacobian.pattern;
  }

  /** The pattern's entries of df/dy. They are exact, and so not finite where a rate has no slope. */
  jacobian(y: Float64Array, out: Float64Array): void {
    this.moveTo(y);
    this.code.jacobian.evaluate(this.time, y, out);
  }

  /** The derivative of f, at a fixed y, along a tangent from `definitions`. */
  along(tangent: Start, y: Float64Array, out: Float64Array): void {
    recount(this.program.keptTotals, tangent.marking);
    this.moveTo(y);
    this.code.along(this.time, y, out, tangent.constants, tangent.marking);
  }

  /**
   * The conserved totals, each led by the fullest of its places in `y`. A rate that is 0 for every marking changes
   * nothing, unless that may end when what is `varying` takes other values.
   */
  laws(y = this.stateOf(), varying: Dependence = []): Law[] {
    const { program, start, code } = this;
    const free = new Set(varying.map(({ target }) => target.space + target.index));
    const standing = ({ space, index }: Ref): number | undefined => {
      if (free.has(space + index)) return undefined;
      if (space === "constant") return start.constants[index];
      return space === "place" && program.componentOf[index] < 0 ? start.marking[index] : undefined;
    };
    const isIdle = vanishing(standing);
    const processes = code.machine.once("processes", () => processesOf(program)).filter(({ term }) => !isIdle(term));
    const order = [...y.keys()].sort((a, b) => Math.abs(y[a]) - Math.abs(y[b]));
    return lawsOf(processes, start, order);
  }

  /** Leaves the whole marking in the machine's memory, for its code that reads it there. */
  load(y: Float64Array): void {
    const { memory } = this.code.machine;
    const { flowing, keptTotals, surfaceCount } = this.program;
    const { m, s, u, result } = memory;
    this.adopt();
    for (let component = 0; component < flowing.length; component++) m[flowing[component]] = y[component];
    recount(keptTotals, m);
    for (let surface = 0; surface < surfaceCount; surface++) {
      this.code.machine.code("sides")(surface);
      const gap = result[0] - result[1];
      const level = this.isFloor[surface] ? Math.floor(gap) : 0;
      const base = this.isFloor[surface] ? level - 1 : 0;
      s[2 * surface] = u[2 * surface] = base + +(gap >= level || result[0] === result[1]);
      s[2 * surface + 1] = u[2 * surface + 1] = base + +(gap > level);
    }
  }

  private moveTo(y: Float64Array): void {
    if (this.program.surfaceCount > 0) this.load(y);
    else this.adopt();
  }

  private adopt(): void {
    const { code, start } = this;
    if (code.user === this) return;
    const { m, c } = code.machine.memory;
    c.set(start.constants);
    m.set(start.marking);
    m[this.program.placeCount] = this.time;
    code.user = this;
  }
}
