import { type Definition, type EventRule, equationsOf, initialHeading } from "../../engine/analysis/equations.ts";
import { lossOf } from "../../engine/convert/losses.ts";
import { printFormula } from "../../engine/expr/print.ts";
import type { Net } from "../../engine/net/net.ts";
import type { Values } from "../../engine/net/values.ts";
import type { Problem } from "../../engine/problem.ts";
import { latexDocument } from "../latex/document.ts";
import { equationSections } from "../latex/equations.ts";
import type { Written } from "../model-file.ts";

function lossesOf(jumps: readonly string[]): Problem[] {
  return lossOf("The ODEs hold between firings, and leave out what these transitions do", jumps);
}

function eventLine({ name, trigger, delay, priority, remarks, updates }: EventRule): string {
  const timing = [
    `when ${printFormula(trigger)}`,
    delay && `after ${printFormula(delay)}`,
    priority && `priority ${printFormula(priority)}`,
  ];
  const changes = updates.map(({ left, right }) => `${printFormula(left)} := ${printFormula(right)}`);
  return `${name}: ${[...timing, ...remarks].filter(Boolean).join(", ")}: ${changes.join("; ")}`;
}

export function writeOdeText(net: Net, values?: Values): Written {
  const { constants, definitions, initial, odes, constraints, unknowns, events, propensity, jumps } = equationsOf(
    net,
    values,
  );
  const defined = ({ left, right }: Definition) => `${printFormula(left)} = ${printFormula(right)}`;
  const sections: [heading: string, lines: string[]][] = [
    ["Constants", constants.map(defined)],
    ["Definitions", definitions.map(defined)],
    [initialHeading({ unknowns }), initial.map(({ place, marking }) => `${place}(0) = ${printFormula(marking)}`)],
    [
      "Equations. A comparison is 1 while it holds, and else 0",
      odes.map(({ place, derivative }) => `d${place}/dt = ${printFormula(derivative)}`),
    ],
    [
      `Constraints, which determine ${unknowns.join(", ")}`,
      constraints.map((formula) => `0 = ${printFormula(formula)}`),
    ],
    ["Events. Each is set off when its trigger turns true", events.map(eventLine)],
    [
      "Cumulative propensity. A stochastic transition fires when it reaches -log(u), u uniform in (0, 1)",
      propensity ? [`d(cumulative propensity)/dt = ${printFormula(propensity)}`] : [],
    ],
  ];
  const blocks = sections.flatMap(([heading, lines]) =>
    lines.length > 0 ? [[`// ${heading}`, ...lines].join("\n")] : [],
  );
  const title = `// ODEs of ${net.name.replace(/\s+/g, " ")}`;
  return { text: `${[title, ...blocks].join("\n\n")}\n`, losses: lossesOf(jumps) };
}

export function writeOdeLatex(net: Net, values?: Values): Written {
  const equations = equationsOf(net, values);
  const { text, losses } = latexDocument(`ODEs of ${net.name}`, equationSections(equations));
  return { text, losses: [...lossesOf(equations.jumps), ...losses] };
}
