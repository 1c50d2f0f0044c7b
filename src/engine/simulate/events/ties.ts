import { linksFrom } from "../../compile/links.ts";
import type { Machine } from "../../compile/machine.ts";
import type { Program } from "../../compile/program.ts";
import { mayJump, Role } from "../../compile/roles.ts";
import { isPlace, placeAt } from "../../compile/rows.ts";
import { ref, refsOf } from "../../expr/expr.ts";

/** The places that signals stand for, or that the surfaces among them read. */
function placesBehind({ placeCount, surfaceReads }: Program, signals: Iterable<number>): number[] {
  const reached = new Set(signals);
  for (const signal of reached)
    if (signal > placeCount) for (const read of linksFrom(surfaceReads, signal - placeCount - 1)) reached.add(read);
  return [...reached].filter((signal) => signal < placeCount);
}

/**
 * Per transition, a number that events and immediate and timed ones share if they can affect each other, directly or through
 * others: one changes a place that another tests, resets or has in a weight. Adding to one place commutes.
 */
function circlesOf(program: Program): Int32Array {
  const { placeCount, transitionCount, behaviours, reads, changes } = program;
  const parents = Int32Array.from({ length: transitionCount + placeCount }, (_, node) => node);
  const rootOf = (from: number): number => {
    let node = from;
    while (parents[node] !== node) node = parents[node] = parents[parents[node]];
    return node;
  };
  const [readers, changers] = [new Map<number, number[]>(), new Map<number, number[]>()];
  const note = (lists: Map<number, number[]>, place: number, j: number) =>
    lists.get(place)?.push(j) ?? lists.set(place, [j]);
  for (const { rows, changes: effects, event, values, kept } of behaviours.filter(
    ({ role }) => role >= Role.IMMEDIATE,
  )) {
    const weighed = refsOf([...effects.map(({ net }) => net), ...kept, ...(event ? values : [])]).filter(isPlace);
    const reset = effects.filter(
      ({ slot, after }) => !refsOf(after).some(({ space, index }) => space === "slot" && index === slot),
    );
    const own = [...weighed, ...reset.map(({ slot }) => ref("slot", slot))];
    for (const [row, j] of rows.ids.entries()) {
      const read = [...placesBehind(program, linksFrom(reads, j)), ...own.map((leaf) => placeAt(rows, row, leaf))];
      for (const place of read) note(readers, place, j);
      for (const place of linksFrom(changes, j)) note(changers, place, j);
    }
  }
  for (const [place, changing] of changers) {
    for (const j of readers.has(place) ? [...changing, ...(readers.get(place) ?? [])] : [])
      parents[rootOf(j)] = rootOf(transitionCount + place);
  }
  return Int32Array.from({ length: transitionCount }, (_, j) => rootOf(j));
}

/** Whether two events that can affect each other might have one priority. */
export function mayEventsTie(program: Program): boolean {
  const ranked = program.behaviours.filter(({ event, values }) => event && values.length > 1);
  const circles = ranked.length > 0 ? circlesOf(program) : [];
  /** Per circle. A formula counts as NaN. */
  const priorities = new Map<number, Set<number>>();
  return ranked.some(({ rows, values: [, formula] }) =>
    rows.ids.some((id) => {
      const priority = formula.kind === "number" ? formula.value : Number.NaN;
      const others = priorities.get(circles[id]);
      if (others && (others.has(priority) || others.has(Number.NaN) || Number.isNaN(priority))) return true;
      priorities.set(circles[id], (others ?? new Set<number>()).add(priority));
      return false;
    }),
  );
}

/** Tells whether chance has had a part in a run. A draw among transitions that cannot affect each other has none. */
export class Ties {
  mattered = false;
  /** Absent if the net jumps, and so always has chance in it. */
  private readonly circles?: Int32Array;
  /** Per circle: how many immediate transitions are enabled, and how many timed ones are due. */
  private readonly rivals: Int32Array;

  constructor(private readonly machine: Machine) {
    const { program } = machine;
    const jumps = program.behaviours.some(({ role }) => mayJump(role));
    this.circles = jumps ? undefined : machine.once("circles", () => circlesOf(program));
    this.rivals = new Int32Array(jumps ? 0 : 2 * (program.transitionCount + program.placeCount));
  }

  begin(): void {
    this.mattered = !this.circles || this.machine.program.variateCounts !== undefined;
    this.rivals.fill(0);
  }

  /** No immediate transition is in the draw. */
  forgetImmediates(): void {
    for (let at = 1; at < this.rivals.length; at += 2) this.rivals[at] = 0;
  }

  /** A transition has entered the draw, with a `change` of 1, or has left it. */
  count(transition: number, change: number): void {
    if (!this.mattered) this.rivals[this.positionOf(transition)] += change;
  }

  drew(transition: number): void {
    this.mattered ||= this.rivals[this.positionOf(transition)] > 1;
  }

  /** One of the events that share the highest priority was drawn. */
  chose(transition: number, tied: readonly number[]): void {
    const { circles } = this;
    this.mattered ||= tied.some((other) => other !== transition && circles?.[other] === circles?.[transition]);
  }

  private positionOf(transition: number): number {
    return 2 * (this.circles?.[transition] ?? 0) + +(this.machine.program.roles[transition] === Role.IMMEDIATE);
  }
}
