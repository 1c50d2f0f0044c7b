import { indicesWhere } from "../../compile/links.ts";
import { resolveObservers } from "../../compile/observer-code.ts";
import { toUnits } from "../../experiment/molecules.ts";
import { refsOf } from "../../expr/expr.ts";
import type { Distributions } from "../../results/distribution.ts";
import type { Source } from "../../simulate/columns.ts";
import type { Plan } from "../../simulate/run.ts";
import type { Chain } from "./chain.ts";

interface Counter {
  readonly name: string;
  /** Of the marking in the machine. */
  read(): number;
  /** The values met so far, numbered in that order. */
  readonly numbers: Map<number, number>;
  readonly numberOf: Map<number, number>;
  readonly rows: number[][];
}

/** How to read a column, unless the marking alone does not decide it. */
function readerOf({ column, first, count }: Source, { machine }: Chain, { start }: Plan): Counter["read"] | undefined {
  const { program, memory } = machine;
  if (column.type === "constant") return () => memory.c[first];
  if (column.type === "place")
    return () => {
      const marking = memory.m.slice(0, program.placeCount);
      toUnits(program, { ...start, marking });
      return marking.subarray(first, first + count).reduce((sum, each) => sum + each, 0);
    };
  if (column.type !== "observer") return undefined;
  if (refsOf(resolveObservers(program, [first])).some(({ space }) => space !== "place" && space !== "constant"))
    return undefined;
  const [observe, out] = [machine.observers([first]), new Float64Array(1)];
  return () => {
    observe(out, () => Number.NaN);
    return out[0];
  };
}

/** Adds the probabilities of states up by the values of columns, a time after another. */
export class Tally {
  readonly lost: number[] = [];
  /** How many probabilities it holds. */
  size = 0;
  private readonly counters: Counter[] = [];
  private readonly refused: Distributions["refused"][number][] = [];

  constructor(
    private readonly chain: Chain,
    plan: Plan,
  ) {
    for (const source of plan.sources) {
      const [{ name }, read] = [source.column, readerOf(source, chain, plan)];
      if (read) this.counters.push({ name, read, numbers: new Map(), numberOf: new Map(), rows: [] });
      else this.refused.push({ name, reason: `${name} has no exact distribution: it reads time, rates or firings.` });
    }
  }

  record(probabilities: Float64Array): void {
    const states = indicesWhere(probabilities.length, (state) => probabilities[state] > 0);
    this.chain.work += probabilities.length;
    for (const { read, numbers, numberOf, rows } of this.counters) {
      const row = new Array<number>(numbers.size).fill(0);
      for (const state of states) {
        let number = numberOf.get(state);
        if (number === undefined) {
          this.chain.load(state);
          const value = read();
          number = numbers.get(value) ?? row.push(0) - 1;
          numbers.set(value, number);
          numberOf.set(state, number);
        }
        row[number] += probabilities[state];
      }
      rows.push(row);
      this.size += row.length;
      this.chain.work += 10 * states.length;
    }
    this.lost.push(Math.abs(1 - states.reduce((sum, state) => sum + probabilities[state], 0)));
  }

  result(times: Float64Array, stopped?: string): Distributions {
    const columns = this.counters.map(({ name, numbers, rows }) => {
      const values = Float64Array.from(numbers.keys()).sort();
      return {
        name,
        values,
        probabilities: rows.map((row) => values.map((value) => row[numbers.get(value) ?? 0] ?? 0)),
      };
    });
    const { lost, refused, chain } = this;
    const reached = times.slice(0, lost.length);
    return { times: reached, columns, lost: Float64Array.from(lost), states: chain.size, stopped, refused };
  }
}
