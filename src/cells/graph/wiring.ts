import type { Want } from "../kind.ts";
import { type Cell, kindOf } from "../kinds/index.ts";
import type { Notebook } from "../notebook.ts";
import { refsOf } from "../resolve.ts";

/** A cell's place in the graph. */
export interface Wire {
  readonly cell: Cell;
  /** The cells that give what it asks for, each once; none if it is in a cycle. */
  inputs: readonly string[];
  /** It names a cell that is missing, or gives something else. */
  readonly isLoose: boolean;
  readonly wants: Want[];
  /** From this cell, through what each one takes, back to it. */
  cycle?: readonly string[];
}

export type Wiring = ReadonlyMap<string, Wire>;

/** The cells that this one depends on, the nearest first, each with the one that takes it. */
export function upstreamOf(wiring: Wiring, name: string): Map<string, string> {
  const takers = new Map(wiring.get(name)?.inputs.map((input) => [input, name]));
  for (const taker of takers.keys())
    for (const input of wiring.get(taker)?.inputs ?? []) if (!takers.has(input)) takers.set(input, taker);
  return takers;
}

function cycleThrough(wiring: Wiring, name: string): string[] | undefined {
  const takers = upstreamOf(wiring, name);
  if (!takers.has(name)) return undefined;
  const cycle = [name];
  do cycle.unshift(takers.get(cycle[0]) as string);
  while (cycle[0] !== name);
  return cycle;
}

/** Connects each cell to the cells that it names, by their ports alone. */
export function wiringOf({ cells }: Notebook): Wiring {
  const gives = new Map(cells.map((cell) => [cell.name, kindOf(cell).gives]));
  const wants = new Map(cells.map(({ name }): [string, Want[]] => [name, []]));
  const wires = cells.map((cell): Wire => {
    const refs = refsOf(cell);
    const met = refs.filter(({ cell, ports }) => ports.some((port) => gives.get(cell)?.[port] !== undefined));
    for (const { cell: input, ...want } of met) wants.get(input)?.push(want);
    const inputs = [...new Set(met.map((ref) => ref.cell))];
    return { cell, inputs, isLoose: met.length < refs.length, wants: wants.get(cell.name) ?? [] };
  });
  const wiring = new Map(wires.map((wire) => [wire.cell.name, wire]));
  for (const wire of wires) wire.cycle = cycleThrough(wiring, wire.cell.name);
  for (const wire of wires) if (wire.cycle) wire.inputs = [];
  return wiring;
}
