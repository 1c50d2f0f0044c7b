import { buildLinks, type Links, linksFrom } from "../../compile/links.ts";
import type { Program } from "../../compile/program.ts";
import { placesIn, type Rule } from "../../compile/rules.ts";
import type { OdeSystem } from "../../ode/integrator.ts";
import type { SparsePattern } from "../../ode/linear/matrix.ts";
import type { System } from "./system.ts";

const RELATIVE_STEP = 1e-7;

/** The pattern of the ODEs, once each implied place is replaced by what it follows from. */
function patternOf({ componentOf }: Program, rules: readonly Rule[], system: System, given: OdeSystem): Links {
  const { starts, rows } = given.pattern();
  const moves = buildLinks(given.size, (link) => {
    for (const { kind, formula, places, source } of rules) {
      const inputs = [...placesIn(formula), ...(kind === "delay" ? [source] : kind === "fast" ? places : [])];
      for (const input of inputs)
        for (const place of componentOf[input] < 0 ? [] : places) link(componentOf[input], componentOf[place]);
    }
  });
  const partOf = new Map(system.fastParts.flatMap((part) => part.map((entry) => [entry, part] as const)));
  const computed = new Set(system.computed);
  return buildLinks(given.size, (link) => {
    for (let column = 0; column < given.size; column++) {
      link(column, column);
      const reached = new Set(computed.has(column) ? [] : [column]);
      for (const entry of reached) for (const next of linksFrom(moves, entry)) reached.add(next);
      const changed = [...reached].flatMap((entry) => [entry, ...rows.subarray(starts[entry], starts[entry + 1])]);
      for (const part of new Set(changed.map((row) => partOf.get(row) ?? row)))
        for (const row of typeof part === "number" ? [part] : part) if (!computed.has(row)) link(column, row);
    }
  });
}

/** Columns that share no row, and so can be differenced at once. */
function groupsOf(links: Links, skipped: ReadonlySet<number>): number[][] {
  const groups: { columns: number[]; rows: Set<number> }[] = [];
  for (let column = 0; column + 1 < links.starts.length; column++) {
    if (skipped.has(column)) continue;
    const rows = linksFrom(links, column);
    const group = groups.find((other) => !rows.some((row) => other.rows.has(row))) ?? { columns: [], rows: new Set() };
    if (group.columns.push(column) === 1) groups.push(group);
    for (const row of rows) group.rows.add(row);
  }
  return groups.map(({ columns }) => columns);
}

/** The Jacobian of `derivative`, by differences, since it reaches through the implied places. */
export function differencedJacobian(
  program: Program,
  system: System,
  given: OdeSystem,
  derivative: OdeSystem["derivative"],
  leastScale: (component: number) => number,
): Pick<OdeSystem, "pattern" | "jacobian"> {
  const [point, base, shifted] = [0, 1, 2].map(() => new Float64Array(given.size));
  let made: { pattern: SparsePattern; groups: number[][] } | undefined;
  const structure = (): NonNullable<typeof made> => {
    if (made) return made;
    const links = patternOf(program, program.implied?.rules ?? [], system, given);
    made = {
      pattern: { starts: links.starts, rows: links.targets },
      groups: groupsOf(links, new Set(system.computed)),
    };
    return made;
  };
  return {
    pattern: () => structure().pattern,
    jacobian(t, y, out) {
      const { pattern, groups } = structure();
      const { starts, rows } = pattern;
      out.fill(0);
      derivative(t, y, base);
      for (const group of groups) {
        point.set(y);
        for (const j of group) point[j] += RELATIVE_STEP * Math.max(Math.abs(y[j]), leastScale(j));
        derivative(t, point, shifted);
        for (const j of group) {
          for (let p = starts[j]; p < starts[j + 1]; p++) {
            const slope = (shifted[rows[p]] - base[rows[p]]) / (point[j] - y[j]);
            out[p] = Number.isFinite(slope) ? slope : 0;
          }
        }
      }
    },
  };
}
