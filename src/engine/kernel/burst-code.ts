import { linksFrom } from "../compile/links.ts";
import { Role, Trait } from "../compile/roles.ts";
import { cellAt, instantiate } from "../compile/rows.ts";
import { isSafe } from "../compile/transition-code.ts";
import { Block } from "../expr/emit.ts";
import type { Hrssa } from "../simulate/hrssa.ts";
import type { Run } from "../simulate/run.ts";
import type { ListSelector } from "../simulate/selector.ts";
import { exponentialText, randomScope, uniformText } from "./random-text.ts";

/** Gives how many events it handled. It may be 0. */
export type Burst = () => number;

const MOST_EVENTS = 1024;

const lines = <Item>(items: Iterable<Item>, line: (item: Item, index: number) => string): string =>
  Array.from(items, line).join("\n");
const allOf = (tests: readonly string[]): string => (tests.length > 0 ? tests.join(" && ") : "true");

/**
 * Writes out `Run.advance` and `Run.fire` for one net and partition, with the loops unrolled. It skips a call only where
 * a cautious test shows that the call would do nothing, and leaves all that is rare to the run itself.
 */
class BurstWriter {
  private readonly run: Run;
  private readonly hrssa: Hrssa;

  constructor(run: Run, hrssa: Hrssa) {
    this.run = run;
    this.hrssa = hrssa;
  }

  write(): string {
    const { transitions } = this.hrssa.members;
    const last = transitions.length - 1;
    return `return function burst() {
      const limit = run.quietUntil();
      let t = state.time, events = 0;
      for (; events < ${MOST_EVENTS} && t < limit; events++) {
        if (t >= flow.reach) { ${this.lookAhead()}
          if (t >= flow.reach) { run.arrive(); return events; }
        }
        ${lines(transitions, (_, i) => `const sum${i} = ${i > 0 ? `sum${i - 1} + ` : ""}weights[${i}];`)}
        const due = t + hrssa.left / sum${last};
        if (!(due < limit && due < flow.reach && due < hrssa.windowEnd) || hrssa.unbounded.length > 0) break;
        state.time = t = due;
        ${exponentialText("hrssa.left")}
        ${uniformText("point")}
        const index = ${["0", ...Array.from({ length: last }, (_, i) => `+(sum${i} <= point * sum${last})`)].join(" + ")};
        let height = 0;
        if (least[index] !== most[index]) { ${uniformText("share")} height = share * most[index]; }
        if (!(height < least[index]) && hrssa.rejects(index, height)) continue;
        hrssa.rejections = 0;
        if (t > recorder.dueAfter) recorder.recordBefore(t);
        guards.jumped(transitions[index]);
        if (interrupts[transitions[index]]) { ${this.interrupt()} }
        switch (index) { ${lines(transitions, (j, i) => `case ${i}: { ${this.firing(j)} }`)} }
      }
      return events;
    };`;
  }

  private lookAhead(): string {
    const { flow, switches, state, dynamic } = this.run;
    const { flowing, componentOf, placeCount } = state.program;
    const { idle, watched, monitored, components } = flow.coupling;
    const isSimple =
      watched.every((k) => switches.placeOf(k) >= 0) &&
      !monitored.includes(placeCount) &&
      this.hrssa.partial.length === 0;
    if (idle || !isSimple) return "run.lookAhead(limit);";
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
        else if (hrssa.windowLength < Infinity || !(${allOf(Array.from(monitored, (place) => within(place, `low[${place}]`, `high[${place}]`)))})) hrssa.afterStep();
        else hrssa.windowEnd = curve.end;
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

  private interrupt(): string {
    const { flow, state } = this.run;
    const { flowing, placeCount } = state.program;
    const { size } = flow.odes;
    const { components } = flow.coupling;
    if (flow.coupling.idle) return "flow.interrupt();";
    const extras = Array.from({ length: size - flowing.length }, (_, i) => flowing.length + i);
    const moving = [...components, ...extras];
    return `const { degree, coefficients } = curve.output, theta = (t - curve.start) * curve.perTime;
      ${lines(moving, (c) => `let at${c} = 0;`)}
      for (let k = degree * ${size}; k >= 0; k -= ${size || 1}) { ${lines(moving, (c) => `at${c} = at${c} * theta + coefficients[k + ${c}];`)} }
      if (${allOf(Array.from(components, (c) => `at${c} >= 0`))}) {
        ${lines(moving, (c) => `y[${c}] = at${c};`)}
        ${lines(components, (c) => `m[${flowing[c]}] = at${c};`)}
        m[${placeCount}] = t;
        flow.interrupted = true;
        flow.reach = t;
      } else flow.interrupt();`;
  }

  private firing(transition: number): string {
    const { state, switches, signals, flow, dynamic } = this.run;
    const { surfaceReaders, roles } = state.program;
    const places = [...linksFrom(state.program.changes, transition)];
    const update = this.update(transition);
    const isQuiet = (place: number): boolean =>
      linksFrom(signals.urgentReaders, place).length === 0 &&
      linksFrom(surfaceReaders, place).every((k) => switches.subject[k] === place);
    if (update === undefined || !places.every(isQuiet) || (dynamic && roles[transition] !== Role.EITHER))
      return `run.fire(${transition}); return events;`;
    const keepsSide = (place: number, k: number): string =>
      `(side[${k}] > 0 ? bandLow[${k}] === 0 && m[${place}] - threshold[${k}] > 1e-9 * Math.abs(m[${place}]) : side[${k}] < 0 && bandHigh[${k}] === 0 && threshold[${k}] - m[${place}] > 1e-9 * Math.abs(m[${place}]))`;
    const boxed = places.filter((place) => !flow.coupling.moving[place]);
    return `${update}
      counts[${transition}]++;
      work.firings++;
      if (!(${allOf(places.flatMap((place) => Array.from(linksFrom(surfaceReaders, place), (k) => keepsSide(place, k))))})) {
        ${lines(places, (place) => `signals.changed(${place});`)}
        signals.spread();
        ${dynamic ? `dynamic.fired(${transition});` : ""}
        return events;
      }
      ${lines(boxed, (place) => `if (!(m[${place}] >= low[${place}] && m[${place}] <= high[${place}])) hrssa.changed(${place});`)}
      ${dynamic ? `if (dynamic.fired(${transition})) return events;` : ""}
      break;`;
  }

  /** The assignments of a firing that adds and takes written numbers, and so always changes its places and never fails. */
  private update(transition: number): string | undefined {
    const { behaviours, traits } = this.run.state.program;
    const behaviour = behaviours.find(({ rows }) => rows.ids.includes(transition));
    if (!behaviour) return undefined;
    const { rows, changes } = behaviour;
    const row = rows.ids.indexOf(transition);
    const block = new Block();
    const emit = block.emitter(({ index }) => `m[${index}]`);
    for (const { slot, after } of changes) {
      const place = cellAt(rows.places, row, slot);
      if (after.kind === "number" || !isSafe(after, traits[place] & Trait.DISCRETE)) return undefined;
      block.add(`m[${place}] = ${emit(instantiate(after, rows, row))};`);
    }
    return block.lines.join("\n");
  }
}

let written = 0;

export function compileBurst(run: Run, hrssa: Hrssa, { weights }: ListSelector): Burst {
  const { state, flow, switches, recorder, guards, signals, dynamic } = run;
  const { least, most, low, high } = hrssa;
  const scope = {
    run,
    hrssa,
    state,
    flow,
    recorder,
    guards,
    signals,
    dynamic,
    weights,
    least,
    most,
    low,
    high,
    ...randomScope(state.random),
    m: state.marking,
    counts: state.counts,
    work: state.work,
    y: flow.y,
    curve: flow.curve,
    integrator: flow.integrator,
    interrupts: flow.coupling.interrupts,
    transitions: hrssa.members.transitions,
    floors: dynamic?.floors,
    side: switches.side,
    threshold: switches.threshold,
    bandLow: switches.least,
    bandHigh: switches.most,
  };
  // V8 treats a closure's variables as constants only if its source has been instantiated just once.
  const source = `"use strict"; // ${written++}\nconst { ${Object.keys(scope)} } = scope;\n${new BurstWriter(run, hrssa).write()}`;
  return new Function("scope", source)(scope);
}
