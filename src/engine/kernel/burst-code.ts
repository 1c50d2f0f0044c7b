import { linksFrom } from "../compile/links.ts";
import { Role } from "../compile/roles.ts";
import { binomial, factorial } from "../expr/maths.ts";
import type { Run } from "../simulate/run.ts";
import { allOf, type BurstSampler, lines } from "./burst-sampler.ts";
import { plainFiringText } from "./instance-text.ts";
import { randomScope } from "./random-text.ts";

/** Gives how many events it handled. It may be 0. */
export type Burst = () => number;

const MOST_EVENTS = 1024;
/** V8 would not optimise a longer function, which would then be slower than the general method. */
const LONGEST_SOURCE = 70_000;

/**
 * Writes out `Run.advance` and `Run.fire` for one net and partition, with the loops unrolled. It skips a call only where
 * a cautious test shows that the call would do nothing, and leaves all that is rare to the run itself.
 */
class BurstWriter {
  private readonly run: Run;
  private readonly sampler: BurstSampler;

  constructor(run: Run, sampler: BurstSampler) {
    this.run = run;
    this.sampler = sampler;
  }

  write(): string {
    const { sampler } = this;
    return `return function burst() {
      const limit = run.quietUntil();
      let t = state.time, events = 0;
      for (; events < ${MOST_EVENTS} && t < limit; events++) {
        if (t >= flow.reach) { ${this.lookAhead()}
          if (t >= flow.reach) { run.arrive(); return events; }
        }
        ${sampler.choice(this.sync())}
        guards.jumped(transitions[index]);
        ${sampler.alwaysInterrupts ? "" : `if (interrupts[transitions[index]]) { ${this.sync()} }`}
        switch (index) { ${lines(sampler.transitions, (j, i) => `case ${i}: { ${this.firing(j)} }`)} }
      }
      return events;
    };`;
  }

  private lookAhead(): string {
    const { flow, switches, state, dynamic } = this.run;
    const { flowing, componentOf } = state.program;
    const { idle, watched, components } = flow.coupling;
    const isSimple = watched.every((k) => switches.placeOf(k) >= 0) && this.sampler.stepsPlainly;
    if (idle || !isSimple || this.run.pulses.driven.length > 0) return "run.lookAhead(limit);";
    const within = (place: number, low: string, high: string): string =>
      `low${componentOf[place]} > ${low} && high${componentOf[place]} < ${high}`;
    const staysClear = [
      ...Array.from(watched, (k) =>
        within(switches.placeOf(k), `threshold[${k}] + bandLow[${k}]`, `threshold[${k}] + bandHigh[${k}]`),
      ),
      ...(dynamic ? Array.from(components, (c) => within(flowing[c], `floors[${flowing[c]}]`, "Infinity")) : []),
    ];
    return `if (!flow.interrupted || !flow.begun) run.lookAhead(limit);
      else {
        ${lines(flowing, (place, c) => `y[${c}] = m[${place}];`)}
        ${this.sampler.beforeStep}
        integrator.restart(t, y);
        work.restarts++;
        flow.interrupted = false;
        try { integrator.step(limit); } catch (error) { flow.fail(error); }
        curve.update();
        flow.reach = curve.end;
        flow.syncedAt = NaN;
        const { degree, coefficients } = curve.output;
        ${lines(components, (c) => this.enclosure(c))}
        if (!(${allOf(staysClear)}) || run.ahead.length > 0) run.examineStep();
        else { ${this.sampler.afterStep(within)} }
      }`;
  }

  /** Wider than what `StepCurve.enclose` gives, round-off included. */
  private enclosure(component: number): string {
    const { size } = this.run.flow.odes;
    return `let reach${component} = 1e-9 * Math.abs(coefficients[${component}]), slope${component} = coefficients[${size + component}];
      for (let k = 2; k <= degree; k++) reach${component} += Math.abs(coefficients[k * ${size} + ${component}]);
      reach${component} += 1e-9 * (reach${component} + Math.abs(slope${component}));
      const low${component} = coefficients[${component}] + (slope${component} < 0 ? slope${component} : 0) - reach${component};
      const high${component} = coefficients[${component}] + (slope${component} > 0 ? slope${component} : 0) + reach${component};`;
  }

  /** `Flow.sync`. */
  private sync(): string {
    const { flow, state } = this.run;
    const { flowing, placeCount } = state.program;
    const { size } = flow.odes;
    const { components, idle } = flow.coupling;
    if (idle || size === 0) return "flow.sync(t);";
    const moving = [...components, ...Array.from({ length: size - flowing.length }, (_, i) => flowing.length + i)];
    return `const { degree, coefficients } = curve.output, theta = (t - curve.start) * curve.perTime;
      ${lines(moving, (c) => `let at${c} = 0;`)}
      for (let k = degree * ${size}; k >= 0; k -= ${size}) { ${lines(moving, (c) => `at${c} = at${c} * theta + coefficients[k + ${c}];`)} }
      if (${allOf(Array.from(components, (c) => `at${c} >= 0`))}) {
        ${lines(moving, (c) => `y[${c}] = at${c};`)}
        ${lines(components, (c) => `m[${flowing[c]}] = at${c};`)}
        m[${placeCount}] = flow.syncedAt = t;
      } else flow.sync(t);`;
  }

  private firing(transition: number): string {
    const { state, switches, signals, flow, dynamic } = this.run;
    const { surfaceReaders, roles } = state.program;
    const places = [...linksFrom(state.program.changes, transition)];
    const update = plainFiringText(state.program, transition);
    const isQuiet = (place: number): boolean =>
      linksFrom(signals.urgentReaders, place).length === 0 &&
      linksFrom(surfaceReaders, place).every((k) => switches.subject[k] === place);
    if (update === undefined || !places.every(isQuiet) || (dynamic && roles[transition] !== Role.EITHER))
      return `run.fire(${transition}); return events;`;
    const keepsSide = (place: number, k: number): string =>
      `(side[${k}] > 0 ? bandLow[${k}] === 0 && m[${place}] - threshold[${k}] > 1e-9 * Math.abs(m[${place}]) : side[${k}] < 0 && bandHigh[${k}] === 0 && threshold[${k}] - m[${place}] > 1e-9 * Math.abs(m[${place}]))`;
    const interrupts = flow.coupling.interrupts[transition] || (this.sampler.alwaysInterrupts && places.length > 0);
    return `${interrupts ? "flow.interrupted = true; flow.reach = t;" : ""}
      ${update}
      counts[${transition}]++;
      work.firings++;
      if (!(${allOf(places.flatMap((place) => Array.from(linksFrom(surfaceReaders, place), (k) => keepsSide(place, k))))})) {
        ${lines(places, (place) => `signals.changed(${place});`)}
        signals.spread();
        ${dynamic ? `dynamic.fired(${transition});` : ""}
        return events;
      }
      ${lines(places, (place) => this.sampler.changed(place))}
      ${dynamic ? `if (dynamic.fired(${transition})) return events;` : ""}
      break;`;
  }
}

let written = 0;

export function compileBurst(run: Run, sampler: BurstSampler): Burst | undefined {
  const { state, flow, switches, recorder, guards, signals, dynamic } = run;

  const scope = {
    ...sampler.scope,
    run,
    state,
    flow,
    recorder,
    guards,
    signals,
    dynamic,
    ...randomScope(state.random),
    ...state.machine.memory,
    factorial,
    binomial,
    counts: state.counts,
    work: state.work,
    y: flow.y,
    curve: flow.curve,
    integrator: flow.integrator,
    interrupts: flow.coupling.interrupts,
    transitions: Int32Array.from(sampler.transitions),
    floors: dynamic?.floors,
    side: switches.side,
    threshold: switches.threshold,
    bandLow: switches.least,
    bandHigh: switches.most,
  };
  // V8 treats a closure's variables as constants only if its source has been instantiated just once.
  const source = `"use strict"; // ${written++}\nconst { ${Object.keys(scope)} } = scope;\n${new BurstWriter(run, sampler).write()}`;
  return source.length > LONGEST_SOURCE ? undefined : new Function("scope", source)(scope);
}
