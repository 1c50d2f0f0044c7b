import type { Behaviour } from "../compile/behaviour.ts";
import type { Program } from "../compile/program.ts";
import { cellAt, isPlace, placeAt } from "../compile/rows.ts";
import { gatedValue, isSafe } from "../compile/transition-code.ts";
import { Block, literal } from "../expr/emit.ts";
import type { Expr } from "../expr/expr.ts";

// One transition's code, to write into a larger function that has `m`, `c`, `s` and `state` in scope.

function instanceOf(
  { behaviours, placeCount }: Program,
  transition: number,
): { behaviour: Behaviour; row: number; block: Block; emit(expr: Expr): string } {
  const behaviour = behaviours.find(({ rows }) => rows.ids.includes(transition)) as Behaviour;
  const { rows } = behaviour;
  const row = rows.ids.indexOf(transition);
  const block = new Block();
  const emit = block.emitter((leaf) => {
    if (isPlace(leaf)) return `m[${placeAt(rows, row, leaf)}]`;
    if (leaf.space === "param") return literal(cellAt(rows.params, row, leaf.index));
    if (leaf.space === "switch") return `s[${cellAt(rows.switches, row, leaf.index)}]`;
    return leaf.space === "time" ? `m[${placeCount}]` : `c[${leaf.index}]`;
  });
  return { behaviour, row, block, emit };
}

/** Declares a variable that holds the transition's hazard, as `RunState.usable` gives it. */
export function hazardText(program: Program, transition: number, name: string): string {
  const { behaviour, block, emit } = instanceOf(program, transition);
  const value = emit(gatedValue(behaviour));
  return `let ${name}; { ${block.lines.join("\n")}
    ${name} = ${value} >= 0 && ${value} < Infinity ? ${value} : state.usable(${transition}, ${value}); }`;
}

/** The assignments of a firing that adds and takes written numbers, and so always changes its places and never fails. */
export function plainFiringText(program: Program, transition: number): string | undefined {
  const { behaviour, row, block, emit } = instanceOf(program, transition);
  for (const { slot, after } of behaviour.changes) {
    const place = cellAt(behaviour.rows.places, row, slot);
    if (after.kind === "number" || !isSafe(after)) return undefined;
    block.add(`m[${place}] = ${emit(after)};`);
  }
  return `{ ${block.lines.join("\n")} }`;
}
