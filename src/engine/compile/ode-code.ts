import { apply, hasLimitedDomain, mul, reading } from "../expr/algebra.ts";
import { differentiate, roughRule } from "../expr/differentiate.ts";
import { type Expr, isNumber, type Ref, ref, refsOf, ZERO } from "../expr/expr.ts";
import type { OdeSystem } from "../ode/integrator.ts";
import type { SparsePattern } from "../ode/linear/matrix.ts";
import { type Behaviour, movingIn } from "./behaviour.ts";
import { divisorsOf } from "./divisors.ts";
import { buildLinks, positionOf } from "./links.ts";
import type { Program } from "./program.ts";
import { mayFlow, Role } from "./roles.ts";
import { isPlace, placeAt, type Rows } from "./rows.ts";
import { sumOf } from "./totals.ts";
import { gatedValue } from "./transition-code.ts";
import { type Memory, type Site, Unit } from "./unit.ts";

/** Components of the ODEs that follow the flowing places. */
export interface Extras {
  /** Indices of the behaviours whose instances each get a component for their total flow. */
  readonly totals: readonly number[];
  /** Whether the last component integrates the hazards that vary between events. */
  readonly hazard: boolean;
}

export interface Odes extends OdeSystem {
  /** Per transition: the component that holds its total flow, or −1. */
  readonly totalOf: Int32Array;
  /** The component that integrates hazards, or −1. */
  readonly hazard: number;
  /** One number, which is added to the hazards. */
  readonly baseHazard: Float64Array;
  /** Some rate may stop being a number when round-off takes a marking just below 0. */
  readonly fragile: boolean;
  /** The terms of the derivative, in the order in which they are added. */
  readonly contributions: readonly Contribution[];
  /** Per divisor of the derivative: the transition that it belongs to. */
  readonly divisorOwners: readonly number[];
  /** Leaves their values in `out`; 0 for a transition that is not flowing. */
  divisors(t: number, y: Float64Array, out: Float64Array): void;
  /** Adds a multiple of one transition's part in the derivative. */
  addFlow(transition: number, t: number, y: Float64Array, out: Float64Array, times: number): void;
}

/** One term of one equation, for each instance of a family. */
interface Term {
  /** Per instance. */
  readonly components: Int32Array;
  readonly amount: Expr;
}

export interface Contribution {
  readonly rows: Rows;
  readonly role: Role;
  readonly terms: readonly Term[];
  readonly divisors: readonly Expr[];
}

export function hazardVaries(behaviour: Behaviour, traits: Uint8Array): boolean {
  return reading(movingIn(behaviour.rows, traits))(gatedValue(behaviour));
}

export function componentsAt({ componentOf }: Program, rows: Rows, leaf: Ref): Int32Array {
  return rows.ids.map((_, row) => componentOf[placeAt(rows, row, leaf)]);
}

/** Its flow is no term of the ODEs. */
export const isFast = ({ implied }: Program, rows: Rows): boolean => !!implied?.fast.has(rows.ids[0]);

function termsOf(program: Program, behaviour: Behaviour, totalOf: Int32Array, hazard: number): Term[] {
  const { rows, role, flow, changes } = behaviour;
  if (role === Role.JUMP && hazard >= 0 && hazardVaries(behaviour, program.traits))
    return [{ components: rows.ids.map(() => hazard), amount: apply("max", gatedValue(behaviour), ZERO) }];
  if (!mayFlow(role) || isFast(program, rows)) return [];
  const terms = changes.map(({ slot, net }) => ({
    components: componentsAt(program, rows, ref("slot", slot)),
    amount: mul(net, flow),
  }));
  if (totalOf[rows.ids[0]] >= 0) terms.push({ components: rows.ids.map((id) => totalOf[id]), amount: flow });
  return terms;
}

function contributionsOf(program: Program, totalOf: Int32Array, hazard: number): Contribution[] {
  return program.behaviours.flatMap((behaviour) => {
    const { rows, role } = behaviour;
    const terms = termsOf(program, behaviour, totalOf, hazard);
    const amounts = terms.map(({ amount }) => amount);
    return terms.length > 0
      ? [{ rows, role, terms, divisors: divisorsOf(amounts, reading(movingIn(rows, program.traits))) }]
      : [];
  });
}

export const switchesFor = (role: Role): "s" | "u" => (role === Role.JUMP ? "s" : "u");

function compileDivisors(unit: Unit, contributions: readonly Contribution[]): Pick<Odes, "divisors" | "divisorOwners"> {
  const divisorOwners: number[] = [];
  const families = contributions.flatMap(({ rows, role, divisors }) =>
    divisors.map((divisor) => ({ rows, role, divisor, cells: rows.ids.map((id) => divisorOwners.push(id) - 1) })),
  );
  let divisors: Odes["divisors"] | undefined;
  const compile = (): Odes["divisors"] =>
    unit.sweep(families, "t, y, out", "", (site, { role, divisor, cells }) => {
      const value = site.value(divisor, site.onState(switchesFor(role)));
      const gate = role === Role.EITHER ? `active[${site.id}] * ` : "";
      site.block.add(`out[${site.cell({ width: 1, cells }, 0)}] = ${gate}${value};`);
    });
  return {
    divisorOwners,
    divisors(t, y, out) {
      divisors ??= onTrueTotals(unit.program, compile());
      divisors(t, y, out);
    },
  };
}

export function emitTerms(site: Site, { role, terms }: Contribution, finite: boolean): void {
  const emit = site.block.emitter(site.onState(switchesFor(role)));
  for (const { components, amount } of terms) {
    const value = emit(amount);
    const tests = [
      ...(role === Role.EITHER ? [`active[${site.id}]`] : []),
      ...(finite ? [`${value} - ${value} === 0`] : []),
    ];
    const guard = tests.length > 0 ? `if (${tests.join(" && ")}) ` : "";
    site.block.add(`${guard}out[${site.cell({ width: 1, cells: components }, 0)}] += ${value};`);
  }
}

/** The columns of a matrix of derivatives. */
interface Unknowns {
  readonly count: number;
  /** Per instance, the column of what a ref means; undefined if it has none. */
  columnsOf(rows: Rows, leaf: Ref): Int32Array | undefined;
  readonly isSquare?: boolean;
}

/** The derivatives of the right side, by columns. They are exact, unless `rough`: then what is not finite is left out. */
export function compilePartials(
  program: Program,
  memory: Memory,
  contributions: readonly Contribution[],
  { count, columnsOf, isSquare }: Unknowns,
  rough = false,
): { pattern: SparsePattern; evaluate: OdeSystem["jacobian"] } {
  const entries = contributions.map(({ rows, terms }) =>
    refsOf(terms.map(({ amount }) => amount)).flatMap((source) => {
      const columns = columnsOf(rows, source);
      if (!columns) return [];
      const slopes = terms.map(({ components, amount }) => ({
        columns,
        components,
        amount: differentiate(amount, source, rough ? roughRule : undefined),
      }));
      return slopes.filter(({ amount }) => !isNumber(amount, 0));
    }),
  );
  const links = buildLinks(count, (link) => {
    for (let i = 0; isSquare && i < count; i++) link(i, i);
    for (const { columns, components } of entries.flat()) {
      for (let row = 0; row < columns.length; row++) link(columns[row], components[row]);
    }
  });
  const positioned = contributions.map((contribution, i) => ({
    ...contribution,
    terms: entries[i].map(({ columns, components, amount }) => ({
      components: components.map((component, row) => positionOf(links, columns[row], component)),
      amount,
    })),
  }));
  return {
    pattern: { starts: links.starts, rows: links.targets },
    evaluate: onTrueTotals(
      program,
      new Unit(program, memory).sweep(positioned, "t, y, out", "out.fill(0);", (site, contribution) =>
        emitTerms(site, contribution, rough),
      ),
    ),
  };
}

export function compileJacobian(
  program: Program,
  memory: Memory,
  contributions: readonly Contribution[],
  size: number,
  rough: boolean,
): ReturnType<typeof compilePartials> {
  const columnsOf = (rows: Rows, leaf: Ref): Int32Array | undefined =>
    isPlace(leaf) && movingIn(rows, program.traits)(leaf) ? componentsAt(program, rows, leaf) : undefined;
  return compilePartials(program, memory, contributions, { count: size, columnsOf, isSquare: true }, rough);
}

function compileAddFlow(unit: Unit, contributions: readonly Contribution[]): Odes["addFlow"] {
  return unit.dispatch(contributions, unit.program.transitionCount, "t, y, out, times", (site, { role, terms }) => {
    const emit = site.block.emitter(site.onState(switchesFor(role)));
    for (const { components, amount } of terms) {
      const value = emit(amount);
      site.block.add(
        `if (${value} === ${value}) out[${site.cell({ width: 1, cells: components }, 0)}] += times * ${value};`,
      );
    }
  });
}

type Evaluation = (t: number, y: Float64Array, out: Float64Array) => void;

/** A kept total gathers round-off as it flows, which would swamp instances that decay. So rates see the true sum. */
export function onTrueTotals({ keptTotals, componentOf }: Program, evaluate: Evaluation): Evaluation {
  return keptTotals.reduce<Evaluation>((inner, { place, first, count }) => {
    const component = componentOf[place];
    const instances = { place: component, first: componentOf[first], count };
    if (component < 0) return inner;
    return (t, y, out) => {
      const kept = y[component];
      y[component] = sumOf(instances, y);
      inner(t, y, out);
      y[component] = kept;
    };
  }, evaluate);
}

/** Below this size, single stores are faster than a call to `fill`. */
const FEW_COMPONENTS = 32;

export function compileOdes(program: Program, memory: Memory, extras: Extras): Odes {
  let size = program.flowing.length;
  const totalOf = new Int32Array(program.transitionCount).fill(-1);
  for (const b of extras.totals) for (const id of program.behaviours[b].rows.ids) totalOf[id] = size++;
  const hazard = extras.hazard ? size++ : -1;
  const contributions = contributionsOf(program, totalOf, hazard);
  const baseHazard = new Float64Array(1);

  const unit = new Unit(program, memory);
  const clear =
    size < FEW_COMPONENTS
      ? Array.from({ length: size }, (_, i) => `out[${i}] = 0;`).join(" ")
      : `out.fill(0, 0, ${size});`;
  const prologue = hazard < 0 ? clear : `${clear}\nout[${hazard}] = ${unit.table(baseHazard)}[0];`;
  let addFlow: Odes["addFlow"] | undefined;
  let compiled: ReturnType<typeof compileJacobian> | undefined;
  const jacobian = (): NonNullable<typeof compiled> => {
    compiled ??= compileJacobian(program, memory, contributions, size, true);
    return compiled;
  };
  return {
    size,
    totalOf,
    hazard,
    baseHazard,
    contributions,
    ...compileDivisors(new Unit(program, memory), contributions),
    fragile: hasLimitedDomain(contributions.flatMap(({ terms }) => terms.map(({ amount }) => amount))),
    derivative: onTrueTotals(
      program,
      unit.sweep(contributions, "t, y, out", prologue, (site, contribution) => emitTerms(site, contribution, false)),
    ),
    addFlow(transition, t, y, out, times) {
      addFlow ??= compileAddFlow(new Unit(program, memory), contributions);
      addFlow(transition, t, y, out, times);
    },
    pattern: () => jacobian().pattern,
    jacobian: (t, y, out) => jacobian().evaluate(t, y, out),
  };
}
