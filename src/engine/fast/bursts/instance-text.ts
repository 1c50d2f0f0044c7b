import type { Behaviour } from "../../compile/behaviour.ts";
import { isSafe, MOST_TOKENS } from "../../compile/new-marking.ts";
import type { Program } from "../../compile/program.ts";
import { Trait } from "../../compile/roles.ts";
import { cellAt, isPlace, placeAt, type Rows } from "../../compile/rows.ts";
import { gatedValue } from "../../compile/transition-code.ts";
import { Block, literal, type Reader } from "../../expr/emit.ts";
import type { Expr } from "../../expr/expr.ts";
import { the } from "./scope.ts";

// One transition's code, to write into a larger function that has `m`, `c`, `s` and `state` in scope.

/** Reads the marking array, and the switches as discrete tests or as flows see them. */
export function instanceReader({ placeCount }: Program, rows: Rows, row: number, switches: "s" | "u"): Reader {
  return (leaf) => {
    if (isPlace(leaf)) return `m[${placeAt(rows, row, leaf)}]`;
    if (leaf.space === "param") return literal(cellAt(rows.params, row, leaf.index));
    if (leaf.space === "switch") return `${switches}[${cellAt(rows.switches, row, leaf.index)}]`;
    return leaf.space === "time" ? `m[${placeCount}]` : `c[${leaf.index}]`;
  };
}

function instanceOf(
  program: Program,
  transition: number,
): { behaviour: Behaviour; row: number; block: Block; emit(expr: Expr): string } {
  const behaviour = program.behaviours.find(({ rows }) => rows.ids.includes(transition)) as Behaviour;
  const row = behaviour.rows.ids.indexOf(transition);
  const block = new Block();
  return { behaviour, row, block, emit: block.emitter(instanceReader(program, behaviour.rows, row, "s")) };
}

/** Declares a variable that holds the transition's hazard, as `RunState.usable` gives it. */
export function hazardText(program: Program, transition: number, name: string): string {
  const { behaviour, block, emit } = instanceOf(program, transition);
  const value = emit(gatedValue(behaviour));
  return `let ${name}; { ${block.lines.join("\n")}
    ${name} = ${value} >= 0 && ${value} < Infinity ? ${value} : +${the.state.usable}(${transition}, ${value}); }`;
}

/** Runs `instead` if a plain firing would leave more tokens in some place than it can hold. */
export function overflowText(program: Program, transition: number, instead: string): string {
  const { behaviour, row } = instanceOf(program, transition);
  const tests = behaviour.changes.flatMap(({ slot, net }) => {
    const place = cellAt(behaviour.rows.places, row, slot);
    const grows = net.kind === "number" && net.value > 0 && program.traits[place] & Trait.DISCRETE;
    return grows ? [`m[${place}] > ${MOST_TOKENS - net.value}`] : [];
  });
  return tests.length > 0 ? `if (${tests.join(" || ")}) ${instead}` : "";
}

/** The assignments of a firing that adds and takes written numbers, and so can fail only by overflow. */
export function plainFiringText(program: Program, transition: number): string | undefined {
  const { behaviour, row, block, emit } = instanceOf(program, transition);
  for (const { slot, after } of behaviour.changes) {
    const place = cellAt(behaviour.rows.places, row, slot);
    if (after.kind === "number" || !isSafe(after)) return undefined;
    block.add(`m[${place}] = ${emit(after)};`);
  }
  return `{ ${block.lines.join("\n")} }`;
}
