import type { Command } from "commander";
import { deciderText } from "../engine/analysis/conflicts.ts";
import { type Invariant, invariantText } from "../engine/analysis/invariants.ts";
import { STATE_LIMIT } from "../engine/analysis/reachability.ts";
import { type Examination, examine, verdictsOf } from "../engine/analysis/report.ts";
import { livenessReason, markingText, reversibilityReason, verdictWord } from "../engine/analysis/state-words.ts";
import { checkNet } from "../engine/compile/check.ts";
import type { SimulationSpec } from "../engine/experiment/spec.ts";
import { InputError, warning } from "../engine/problem.ts";
import type { Distributions } from "../engine/results/distribution.ts";
import type { SolverSettings } from "../engine/spec/settings.ts";
import { counted } from "../engine/wording.ts";
import { list, number, numbers, whole } from "./support/arguments.ts";
import { tellProblems, UsageError } from "./support/messages.ts";
import { checkWritable, writeOutput } from "./support/output.ts";
import { addValueOptions, settingsWith, type ValueFlags, valuesWith } from "./support/run-options.ts";
import { modelOf, type Source, withSource } from "./support/source.ts";

interface AnalyseFlags extends ValueFlags, Partial<Pick<SolverSettings, "end" | "intervals" | "times">> {
  readonly distribution?: string[];
  readonly json?: boolean;
  readonly output?: string;
  readonly stateLimit?: number;
}

function specOf(source: Source, flags: AnalyseFlags): SimulationSpec {
  const { net, values: stored, settings, losses, from, valuesCell } = modelOf(source, flags.cell);
  if (from)
    throw new InputError("An analysis begins at the initial marking, but this cell goes on from another simulation.");
  if (valuesCell && flags.distribution)
    throw new InputError(
      `--distribution needs plain values, but ${valuesCell} has steps, settles or takes from another cell.`,
    );
  const fault = checkNet(net).find(({ severity }) => severity === "error");
  if (fault) throw new InputError(fault.message, fault);
  tellProblems(source.path, losses.map(source.locate));
  return { net, values: valuesWith(stored, flags), settings: settingsWith(settings, flags) };
}

/** Written by hand, since a weight may have more digits than a JavaScript number. */
function asJson(found: Examination): string {
  const { invariants } = found;
  const object = ({ members }: Invariant) =>
    `{${members.map(({ name, weight }) => `${JSON.stringify(name)}:${weight}`).join(",")}}`;
  const list = (found?: readonly Invariant[]) => (found ? `[${found.map(object).join(",")}]` : "null");
  const { states, deadlocks, ...verdicts } = verdictsOf(found);
  const lists = `"placeInvariants":${list(invariants.places)},"transitionInvariants":${list(invariants.transitions)}`;
  return `{"states":${states},"deadlocks":${deadlocks},${lists},${JSON.stringify(verdicts).slice(1)}\n`;
}

function spaceLines({ space, boundedness: { bounded, reason, growth } }: Examination): string[] {
  const verdict = (name: string, holds: boolean | undefined, why: string) => `${name}: ${verdictWord(holds)}. ${why}`;
  const listed = (label: string, names: readonly string[] = []) =>
    names.length > 0 ? [`${label}: ${names.join(", ")}`] : [];
  const bounds = [
    verdict("Bounded", bounded, reason),
    ...listed("  First", growth?.path),
    ...listed("  Repeat", growth?.loop),
  ];
  if (typeof space === "string") return [`No state count. ${space}`, ...bounds];
  const { complete, states, edges, deadlocks, deadlock, places } = space;
  return [
    complete
      ? `${counted(states, "state")}, ${counted(edges, "edge")}, ${counted(deadlocks, "deadlock")}`
      : `No state count. The search stopped at ${counted(states, "state")}; see --state-limit.`,
    ...(deadlock ? [`Nearest deadlock: ${markingText(deadlock.marking, places)}`] : []),
    ...listed("  After", deadlock?.path),
    ...bounds,
    verdict("Live", space.live, livenessReason(space)),
    verdict("Reversible", space.reversible, reversibilityReason(space)),
    ...listed("Never enabled", space.deadTransitions),
    "States ignore time, rates and priority.",
  ];
}

function conflictLines({ conflicts }: Examination): string[] {
  if (!conflicts) return ["", "The net is too large to list its conflicts"];
  const lines = conflicts.map(
    ({ transitions, places, decidedBy }) =>
      `  ${transitions.join(", ")} compete for ${places.join(", ")}. ${deciderText(decidedBy)}`,
  );
  return ["", counted(conflicts.length, "conflict"), ...lines];
}

function invariantLines(noun: string, found?: readonly Invariant[]): string[] {
  if (!found) return ["", `Too many ${noun}s to work out`];
  return ["", counted(found.length, noun), ...found.map((invariant) => `  ${invariantText(invariant)}`)];
}

function asText(found: Examination): string {
  const { places, transitions, varying } = found.invariants;
  const lines = [
    ...spaceLines(found),
    ...conflictLines(found),
    ...invariantLines("place invariant", places),
    ...invariantLines("transition invariant", transitions),
    ...(varying.length > 0 ? [`Left out, since their effects depend on the marking: ${varying.join(", ")}`] : []),
  ];
  return `${lines.join("\n")}\n`;
}

function* distributionLines({ times, columns, lost }: Distributions): Generator<string> {
  yield "time,name,value,probability,lost\n";
  for (const [row, time] of times.entries())
    for (const { name, values, probabilities } of columns)
      for (const [k, probability] of probabilities[row].entries())
        if (probability > 0) yield `${time},${name},${values[k]},${probability},${lost[row]}\n`;
}

/** What was found before it had to stop is written, and then the command fails. */
async function distribute(source: Source, flags: AnalyseFlags): Promise<void> {
  const { distributionsOf } = await import("../engine/analysis/master/distributions.ts");
  const found = distributionsOf({ ...specOf(source, flags), columns: flags.distribution });
  if (found.refused.length > 0) throw new InputError(found.refused[0].reason);
  const plain = (_: string, value: unknown) => (value instanceof Float64Array ? [...value] : value);
  await writeOutput(flags.output, flags.json ? [`${JSON.stringify(found, plain)}\n`] : distributionLines(found));
  if (found.stopped) throw new InputError(found.stopped);
}

async function analyse(path: string, flags: AnalyseFlags): Promise<void> {
  checkWritable(flags.output, path);
  if (flags.distribution) return withSource(path, (source) => distribute(source, flags));
  const timing = (["end", "intervals", "times"] as const).find((name) => name in flags);
  if (timing) throw new UsageError(`--${timing} needs --distribution`);
  const report = await withSource(path, (source) => examine(specOf(source, flags), flags.stateLimit));
  const { places, transitions } = report.invariants;
  if (flags.json && !(places && transitions))
    tellProblems(path, [warning("There are too many invariants to work out, so a list is null.")]);
  await writeOutput(flags.output, [flags.json ? asJson(report) : asText(report)]);
}

export function addAnalyseCommand(program: Command): void {
  const command = program
    .command("analyse")
    .description("find states, deadlocks, bounds, conflicts and invariants, or an exact distribution")
    .argument("<file>", "a notebook or a model")
    .option("--json", "write JSON")
    .option("--state-limit <n>", `the most states to visit [${STATE_LIMIT}]`, whole(1, 2 ** 31 - 1))
    .option("--distribution <a,b>", "instead, solve the master equation for these places or observers", list)
    .option("--end <time>", "up to this time", number)
    .option("--intervals <n>", "at one more time than this", number)
    .option("--times <t,t>", "at exactly these times", numbers)
    .option("-o, --output <file>", "write here");
  addValueOptions(command).action(analyse);
}
