import type { Command } from "commander";
import { type Invariant, type Invariants, invariantsOf, invariantText } from "../engine/analysis/invariants.ts";
import { continuousPart, exploreStates, STATE_LIMIT, type StateSpace } from "../engine/analysis/reachability.ts";
import { checkNet } from "../engine/compile/check.ts";
import type { Net } from "../engine/net/net.ts";
import type { Values } from "../engine/net/values.ts";
import { InputError, warning } from "../engine/problem.ts";
import { counted } from "../engine/wording.ts";
import { whole } from "./support/arguments.ts";
import { tellProblems } from "./support/messages.ts";
import { checkWritable, writeOutput } from "./support/output.ts";
import { addValueOptions, settingsWith, type ValueFlags, valuesWith } from "./support/run-options.ts";
import { modelOf, type Source, withSource } from "./support/source.ts";

interface AnalyseFlags extends ValueFlags {
  readonly json?: boolean;
  readonly output?: string;
  readonly stateLimit?: number;
}

interface Report {
  /** All the states, or why they are not known. */
  readonly space: StateSpace | string;
  readonly invariants: Invariants;
}

function explore(net: Net, values: Values, limit = STATE_LIMIT): StateSpace | string {
  const obstacle = continuousPart(net);
  if (obstacle) return obstacle;
  try {
    const space = exploreStates(net, values, { limit, graphLimit: 0 });
    return space.complete ? space : `The search stopped at ${counted(space.states, "state")}; see --state-limit.`;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

function examine(source: Source, flags: AnalyseFlags): Report {
  const { net, values: stored, settings, losses, from } = modelOf(source, flags.cell);
  if (from)
    throw new InputError("An analysis begins at the initial marking, but this cell goes on from another simulation.");
  const fault = checkNet(net).find(({ severity }) => severity === "error");
  if (fault) throw new InputError(fault.message, fault);
  tellProblems(source.path, losses.map(source.locate));
  const values = valuesWith(stored, flags);
  const invariants = invariantsOf(net, values, settingsWith(settings, flags).unfoldLimit);
  return { invariants, space: explore(net, values, flags.stateLimit) };
}

/** Written by hand, since a weight may have more digits than a JavaScript number. */
function asJson({ space, invariants }: Report): string {
  const object = ({ members }: Invariant) =>
    `{${members.map(({ name, weight }) => `${JSON.stringify(name)}:${weight}`).join(",")}}`;
  const list = (found?: readonly Invariant[]) => (found ? `[${found.map(object).join(",")}]` : "null");
  const { states = null, deadlocks = null } = typeof space === "string" ? {} : space;
  const lists = `"placeInvariants":${list(invariants.places)},"transitionInvariants":${list(invariants.transitions)}`;
  return `{"states":${states},"deadlocks":${deadlocks},${lists}}\n`;
}

function spaceLines(space: StateSpace | string): string[] {
  if (typeof space === "string") return [`No state count. ${space}`];
  const { states, edges, deadlocks, bounds, deadTransitions } = space;
  const most = bounds.reduce((largest, bound) => Math.max(largest, bound), 0);
  return [
    `${counted(states, "state")}, ${counted(edges, "edge")}, ${counted(deadlocks, "deadlock")}`,
    `No place holds more than ${counted(most, "token")}`,
    ...(deadTransitions.length > 0 ? [`Never enabled: ${deadTransitions.join(", ")}`] : []),
  ];
}

function invariantLines(noun: string, found?: readonly Invariant[]): string[] {
  if (!found) return ["", `Too many ${noun}s to work out`];
  return ["", counted(found.length, noun), ...found.map((invariant) => `  ${invariantText(invariant)}`)];
}

function asText({ space, invariants: { places, transitions, varying } }: Report): string {
  const lines = [
    ...spaceLines(space),
    ...invariantLines("place invariant", places),
    ...invariantLines("transition invariant", transitions),
    ...(varying.length > 0 ? [`Left out, since their effects depend on the marking: ${varying.join(", ")}`] : []),
  ];
  return `${lines.join("\n")}\n`;
}

async function analyse(path: string, flags: AnalyseFlags): Promise<void> {
  checkWritable(flags.output, path);
  const report = await withSource(path, (source) => examine(source, flags));
  const { places, transitions } = report.invariants;
  if (flags.json && !(places && transitions))
    tellProblems(path, [warning("There are too many invariants to work out, so a list is null.")]);
  await writeOutput(flags.output, [flags.json ? asJson(report) : asText(report)]);
}

export function addAnalyseCommand(program: Command): void {
  const command = program
    .command("analyse")
    .description("count reachable states and deadlocks, and find the minimal invariants")
    .argument("<file>", "a notebook or a model")
    .option("--json", "write JSON")
    .option("--state-limit <n>", `the most states to visit [${STATE_LIMIT}]`, whole(1, 2 ** 31 - 1))
    .option("-o, --output <file>", "write here");
  addValueOptions(command).action(analyse);
}
