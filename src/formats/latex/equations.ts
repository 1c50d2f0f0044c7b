import { type Definition, type Equations, type EventRule, initialHeading } from "../../engine/analysis/equations.ts";
import type { Expr } from "../../engine/expr/expr.ts";
import { printFormula } from "../../engine/expr/print.ts";
import { derivativeOf, printTex, texName } from "../../engine/expr/tex.ts";
import { section } from "./document.ts";
import { code } from "./text.ts";

/** The longest term, in characters, that is set as mathematics. Fractions cannot break, and would leave the page. */
const WIDEST_TERM = 220;

function equation(left: string, right: Expr, sign = "="): string {
  const terms = right.kind === "op" && right.op === "add" ? right.args : [right];
  const fits = terms.every((term) => printFormula(term).length <= WIDEST_TERM);
  if (fits) return `\\ode{${left} ${sign} ${printTex(right)}}`;
  return `{\\raggedright\\hangindent=2em $\\displaystyle ${left} ${sign} {}$${code(printFormula(right))}\\par\\smallskip}`;
}

export const definitionLine = ({ left, right }: Definition): string => equation(printTex(left), right);

/** The ODEs, the constraints and the cumulative propensity. */
export function odeLines({ odes, constraints, unknowns, propensity }: Equations): string[] {
  const lines = odes.map(({ place, derivative }) => equation(derivativeOf(texName(place)), derivative));
  if (constraints.length > 0) {
    lines.push(`These constraints determine ${unknowns.map(code).join(", ")}.\\par`);
    lines.push(...constraints.map((formula) => equation("0", formula)));
  }
  if (propensity) {
    const meaning =
      "A stochastic transition fires when the cumulative propensity $\\Lambda$ reaches $-\\ln u$, with $u$ uniform in $(0, 1)$.\\par";
    lines.push(meaning, equation(derivativeOf("\\Lambda"), propensity));
  }
  const hasTests = lines.some((line) => /\\geq|\\leq| [<>] /.test(line));
  return hasTests ? [...lines, "A comparison is 1 while it holds, and else 0."] : lines;
}

function eventLines({ name, trigger, delay, priority, remarks, updates }: EventRule): string[] {
  const part = (word: string, formula?: Expr) => (formula ? [`${word} ${code(printFormula(formula))}`] : []);
  const timing = [...part("when", trigger), ...part("after", delay), ...part("priority", priority), ...remarks];
  return [
    `{\\raggedright ${code(name)}: ${timing.join(", ")}.\\par}`,
    ...updates.map(({ left, right }) => equation(printTex(left), right, ":=")),
  ];
}

export function equationSections(equations: Equations): string[] {
  return [
    section("Equations", odeLines(equations)),
    section("Events", equations.events.flatMap(eventLines)),
    section("Definitions", equations.definitions.map(definitionLine)),
    section(
      initialHeading(equations),
      equations.initial.map(({ place, marking }) => equation(`${texName(place)}(0)`, marking)),
    ),
    section("Constants", equations.constants.map(definitionLine)),
  ];
}
