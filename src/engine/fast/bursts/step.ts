import { switchesFor } from "../../compile/ode-code.ts";
import { Role } from "../../compile/roles.ts";
import { isPlace, placeAt } from "../../compile/rows.ts";
import { Block } from "../../expr/emit.ts";
import { EventLocator } from "../../simulate/checks/event-locator.ts";
import { Floors } from "../../simulate/checks/floors.ts";
import { Overshoots } from "../../simulate/checks/overshoots.ts";
import { Poles } from "../../simulate/checks/poles.ts";
import type { Run } from "../../simulate/run.ts";
import { ROUND_OFF } from "../../simulate/tolerances.ts";
import { EXPLICIT_DEGREE, type InlineStep, inlineStep, type SlopeWriter } from "./inline-step.ts";
import { instanceReader } from "./instance-text.ts";
import { allOf, type BurstSampler, type CurveText, Handover, lines } from "./sampler.ts";
import { type BurstScope, the } from "./scope.ts";

/** Beyond these, calls cost little beside the step itself. */
const MOST_MOVING = 16;
const MOST_TERMS = 60;
/** The checks that the text below stands in for. A run with any other takes its own steps. */
const WRITTEN_CHECKS = [Overshoots, Poles, EventLocator, Floors];

/** The components that change in the present partition: places, then totals and the hazard integral. */
function movingComponents({ flow, state }: Run): number[] {
  const { totalOf, hazard } = flow.odes;
  const totals = totalOf.filter((component, j) => component >= 0 && state.machine.memory.active[j]);
  return [...flow.coupling.components, ...totals, ...(hazard < 0 ? [] : [hazard])];
}

/** The instances that add to the derivative in the present partition. */
function activeInstances({ flow, state }: Run) {
  return flow.odes.contributions.flatMap((contribution) =>
    [...contribution.rows.ids.entries()]
      .filter(([, j]) => contribution.role !== Role.EITHER || state.machine.memory.active[j])
      .map(([row]) => ({ ...contribution, row })),
  );
}

/** All stages share one block, so that what stands still in a step is computed once. */
class DerivativeWriter {
  /** For each state that slopes were written for: the divisors there. */
  readonly divisors: string[][] = [];
  private readonly block = new Block();

  constructor(
    private readonly run: Run,
    private readonly moving: readonly number[],
  ) {}

  readonly slopes: SlopeWriter = (time, state) => {
    const { run, moving, block } = this;
    const { program } = run.state;
    const sums = moving.map((component) => (component === run.flow.odes.hazard ? ["baseHazard[0]"] : []));
    const found: string[] = [];
    for (const { rows, row, role, terms, divisors } of activeInstances(run)) {
      const otherwise = instanceReader(program, rows, row, switchesFor(role));
      const emit = block.emitter((leaf) => {
        const position = isPlace(leaf) ? moving.indexOf(program.componentOf[placeAt(rows, row, leaf)]) : -1;
        return position >= 0 ? state[position] : leaf.space === "time" ? time : otherwise(leaf);
      });
      for (const { components, amount } of terms) sums[moving.indexOf(components[row])].push(emit(amount));
      found.push(...divisors.map((divisor) => emit(divisor)));
    }
    this.divisors.push(found);
    return { code: block.lines.splice(0).join("\n"), slopes: sums.map((terms) => terms.join(" + ") || "0") };
  };
}

/** The flow's part in a burst: `Run.lookAhead` and `Flow.sync`, with the explicit method and the derivative written in. */
export class StepWriter implements CurveText {
  readonly scope: BurstScope;
  readonly isExplicit: string;
  private readonly moving: readonly number[];
  private readonly derivative: DerivativeWriter;
  private readonly inline?: InlineStep;

  constructor(private readonly run: Run) {
    const { flow } = run;
    this.moving = movingComponents(run);
    this.derivative = new DerivativeWriter(run, this.moving);
    const terms = activeInstances(run).reduce((count, instance) => count + instance.terms.length, 0);
    if (!flow.coupling.idle && this.moving.length <= MOST_MOVING && terms <= MOST_TERMS)
      this.inline = inlineStep(flow.integrator, this.moving, this.derivative.slopes);
    const { noise, least: leastAmount, most: mostAmount } = run.state.scales;
    this.scope = {
      ...this.inline?.scope,
      y: flow.y,
      curve: flow.curve,
      baseHazard: flow.odes.baseHazard,
      noise,
      leastAmount,
      mostAmount,
    };
    this.isExplicit = this.inline ? `${the.curve.output} === dense` : "false";
  }

  valueAt(component: number, theta: string): string {
    return this.powers(component).reduceRight((higher, power) => `(${higher}) * ${theta} + ${power}`);
  }

  slopeAt(component: number, theta: string): string {
    const terms = this.powers(component).map((power, k) => `${k} * ${power}`);
    return terms.slice(1).reduceRight((higher, term) => `(${higher}) * ${theta} + ${term}`);
  }

  sync(): string {
    const { flow, state } = this.run;
    const { flowing, placeCount } = state.program;
    const { components } = flow.coupling;
    if (!this.inline) return `${the.flow.sync}(t);`;
    return `const theta = (t - ${the.curve.start}) * ${the.curve.perTime};
      ${lines(this.moving, (c) => `const at${c} = ${this.valueAt(c, "theta")};`)}
      if (${allOf([this.isExplicit, ...Array.from(components, (c) => `at${c} >= 0`)])}) {
        ${lines(this.moving, (c) => `y[${c}] = at${c};`)}
        ${lines(components, (c) => `m[${flowing[c]}] = at${c};`)}
        m[${placeCount}] = ${the.flow.syncedAt} = t;
      } else ${the.flow.sync}(t);`;
  }

  /** A step that is rejected, or unusual in any way, is left to the run, which tries it again. */
  lookAhead(sampler: BurstSampler): string {
    const { inline, moving } = this;
    const { flow, switches, state, control } = this.run;
    const { flowing } = state.program;
    const isSimple =
      flow.coupling.watched.every((k) => switches.placeOf(k) >= 0) &&
      control.checks.every((check) => WRITTEN_CHECKS.some((Check) => check instanceof Check));
    if (!inline || !isSimple || !sampler.stepsPlainly) return `return ${Handover.DECLINED};`;
    const still = [...flowing.keys()].filter((c) => !moving.includes(c));
    return `if (!${the.flow.interrupted}) { ${the.run.jumps.beforeStep}(); ${the.flow.sync}(t); }
      const restarts = ${the.flow.interrupted};
      if (!(${the.flow.hasStepped} &&
        (restarts || ${the.flow.stepsLeft} > 1) && ${inline.isPlain})) return ${Handover.DECLINED};
      if (restarts) { ${lines(flowing, (place, c) => `y[${c}] = m[${place}];`)} ${sampler.beforeRestart} }
      ${lines(moving, (c) => `const y_${c} = restarts ? y[${c}] : stepEnd[${c}];`)}
      if (!(${this.keepsScales()})) return ${Handover.DECLINED};
      ${inline.attempt}
      if (!(passes && ${this.needsNoRejection()})) return ${Handover.DECLINED};
      ${inline.accept}
      if (restarts) {
        ${lines(still, (c) => `stepEnd[${c}] = coefficients[${c}] = y[${c}];`)}
        ${the.work.restarts}++;
      } else ${the.flow.stepsLeft}--;
      ${the.curve.start} = t;
      ${the.curve.perTime} = 1 / h;
      ${the.curve.end} = ${the.flow.reach} = end;
      ${the.curve.output} = dense;
      ${the.flow.interrupted} = false;
      ${the.flow.syncedAt} = NaN;
      ${this.examination(sampler)}
      return ${Handover.DONE};`;
  }

  /** `ErrorScales.follow` would change nothing. */
  private keepsScales(): string {
    const scaled = this.moving.filter((c) => c < this.run.state.scales.count);
    return allOf(scaled.map((c) => `Math.abs(y_${c}) <= mostAmount[${c}] && Math.abs(y_${c}) >= leastAmount[${c}]`));
  }

  /** `Overshoots` and `Poles` would accept the step. */
  private needsNoRejection(): string {
    const { flow } = this.run;
    const { divisors } = this.derivative;
    return allOf([
      ...Array.from(flow.coupling.components, (c) => `(y6_${c} >= -noise[${c}] || y_${c} < -noise[${c}])`),
      ...divisors[0].map((first, i) => `!(${first} * ${divisors[divisors.length - 1][i]} < 0)`),
    ]);
  }

  /** `Run.checkStep`, where `EventLocator` and `Floors` would accept the step. */
  private examination(sampler: BurstSampler): string {
    const { flow, switches, state, dynamic } = this.run;
    const { flowing, componentOf } = state.program;
    const { watched, components } = flow.coupling;
    const within = (place: number, low: string, high: string): string =>
      `low${componentOf[place]} > ${low} && high${componentOf[place]} < ${high}`;
    const staysClear = [
      ...Array.from(watched, (k) =>
        within(switches.placeOf(k), `threshold[${k}] + bandLow[${k}]`, `threshold[${k}] + bandHigh[${k}]`),
      ),
      ...(dynamic ? Array.from(components, (c) => within(flowing[c], `floors[${flowing[c]}]`, "Infinity")) : []),
    ];
    return `${lines(components, (c) => this.enclosure(c))}
      if (!(${allOf(staysClear)}) || ${the.run.control.crossings.length} > 0) return ${Handover.EXAMINE};
      ${sampler.afterStep(within)}`;
  }

  /** Wider than what `StepCurve.enclose` gives, round-off included. */
  private enclosure(c: number): string {
    const [value, slope, ...higher] = this.powers(c);
    return `const bent${c} = ${higher.map((power) => `Math.abs(${power})`).join(" + ")};
      const half${c} = 0.5 * ${slope}, width${c} = 1.000001 * (Math.abs(half${c}) + bent${c}) + ${ROUND_OFF} * Math.abs(${value});
      const low${c} = ${value} + half${c} - width${c}, high${c} = ${value} + half${c} + width${c};`;
  }

  private powers(component: number): string[] {
    const { size } = this.run.flow.odes;
    return Array.from({ length: EXPLICIT_DEGREE + 1 }, (_, k) => `coefficients[${k * size + component}]`);
  }
}
