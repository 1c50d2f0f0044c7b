import { type Command, Option } from "commander";
import type { Change } from "../../engine/experiment/spec.ts";
import type { Values } from "../../engine/net/values.ts";
import { InputError } from "../../engine/problem.ts";
import {
  ALGORITHMS,
  completeSettings,
  DEFAULT_SETTINGS,
  FIRINGS_WORTH_FLOWING,
  LINEAR_SOLVERS,
  overrideSettings,
  SEMANTICS,
  SETTING_NAMES,
  SOLVERS,
  type SolverSettings,
} from "../../engine/spec/settings.ts";
import { type CsvOptions, SEPARATORS } from "../../formats/csv/write.ts";
import {
  intervention,
  list,
  number,
  numbers,
  override,
  positive,
  redisUrl,
  repeated,
  step,
  threadCount,
  valueSet,
} from "./arguments.ts";
import { UsageError } from "./messages.ts";

export interface ValueFlags {
  readonly cell?: string;
  readonly set?: Values["overrides"];
  readonly valueSet?: Values["valueSets"];
  readonly rateSet?: string;
  readonly unfoldLimit?: number;
}

export interface RunFlags extends ValueFlags, CsvOptions, Partial<SolverSettings> {
  readonly output?: string;
  readonly dpi?: number;
  readonly threads?: number;
  readonly queue?: string;
  readonly columns?: string[];
  readonly select?: string;
  readonly firings?: string;
  readonly at?: (Change & { readonly time: number })[];
  readonly step?: string[];
  readonly warmUp?: number;
}

/** A setting's default is only shown: it must not hide what the file stores. */
function setting(flags: string, description: string, choices?: readonly string[]): Option {
  const option = new Option(flags);
  const fallback = DEFAULT_SETTINGS[option.attributeName() as keyof SolverSettings];
  option.description = fallback === undefined ? description : `${description} [${fallback}]`;
  return choices ? option.choices(choices) : option.argParser(number);
}

/** The options of every command that takes a model. */
export function addValueOptions(command: Command): Command {
  return command
    .optionsGroup("Model:")
    .option("--cell <name>", "in a notebook: this simulation, sweep or view [the first simulation]")
    .option("--set <name=value>", "a constant, or a place's initial marking; repeatable", repeated(override))
    .option("--value-set <group=set>", "the value set of a group of constants; repeatable", repeated(valueSet))
    .option("--rate-set <set>", "the rate set")
    .addOption(setting("--unfold-limit <arcs>", "the most arcs to unfold a coloured net to"));
}

export function addRunOptions(command: Command): Command {
  return addValueOptions(command)
    .optionsGroup("Simulation (what the file stores, or else the [default]):")
    .addOption(setting("--algorithm <name>", "how to simulate", ALGORITHMS))
    .addOption(setting("--start <time>", "when recording starts"))
    .addOption(setting("--end <time>", "when the simulation ends"))
    .addOption(setting("--intervals <n>", "there is one more row than this"))
    .addOption(
      new Option("--times <t,t>", "rows at exactly these times; the last is the end, unless one is given")
        .argParser(numbers)
        .conflicts("intervals"),
    )
    .option(
      "--at <time:name=formula>",
      "change a constant or a marking at that time; repeatable",
      repeated(intervention),
    )
    .option("--step <step>", 'a line of a protocol, such as "every 24 from 0: A = A + 50"; repeatable', repeated(step))
    .option("--settle", "first let the net come to rest, then start the clock at 0")
    .option("--warm-up <time>", "first run for this long, then start the clock at 0", positive)
    .addOption(setting("--runs <n>", "how many runs to average"))
    .addOption(setting("--seed <n>", "drawn and reported if absent"))
    .addOption(setting("--solver <name>", "the integrator", SOLVERS))
    .addOption(setting("--linear-solver <name>", "for the implicit integrators", LINEAR_SOLVERS))
    .addOption(setting("--semantics <name>", "whether an empty place stops continuous flow", SEMANTICS))
    .addOption(setting("--rtol <x>", "relative tolerance"))
    .addOption(setting("--atol <x>", "absolute tolerance, scaled down for each place that stays below 1"))
    .addOption(setting("--initial-step <h>", "the integrator's first step"))
    .addOption(
      setting("--rate-threshold <rate>", `dynamic: run continuously above this rate [${FIRINGS_WORTH_FLOWING}/end]`),
    )
    .addOption(setting("--marking-threshold <n>", "dynamic: and only above this marking"))
    .option(
      "--molecules-per-unit <n>",
      "a jump moves 1/N of a unit, N times as often; `declared` takes N from SBML's units [1]",
      (text) => (text === "declared" ? text : number(text)),
    )
    .option("--check-negative", "warn when a place goes negative [on]")
    .option("--no-check-negative")
    .option("--suppress-noise", "record a marking that is negative within the tolerance as 0 [off]")
    .option("--no-suppress-noise")
    .option("--reduce", "leave one place of each conserved total out of the ODEs [off]")
    .option("--no-reduce")
    .optionsGroup("Where to compute:")
    .option("--threads <n>", "how many threads [all cores]", threadCount)
    .option("--queue <url>", "hand the work to `petribook worker` processes, through redis://HOST:PORT", redisUrl)
    .optionsGroup("Output:")
    .option("-o, --output <file>", "write here; .svg, .pdf or .png draws the plot instead")
    .addOption(new Option("--columns <a,b>", "these columns [every place]").argParser(list).conflicts("select"))
    .option("--select <regex>", "the places and observers whose names match")
    .option("--sd", "after each column X, its standard deviation X-sd")
    .addOption(new Option("--separator <name>", "between cells [comma]").choices(Object.keys(SEPARATORS)))
    .option("--firings <file>", "log every discrete firing: run, time, transition");
}

export function valuesWith(stored: Values = {}, { set = [], valueSet = [], rateSet }: ValueFlags): Values {
  return {
    ...stored,
    valueSets: [...(stored.valueSets ?? []), ...valueSet],
    rateSet: rateSet ?? stored.rateSet,
    overrides: [...(stored.overrides ?? []), ...set],
  };
}

export function settingsWith(stored: Partial<SolverSettings> = {}, flags: Partial<SolverSettings>): SolverSettings {
  const given = Object.fromEntries(
    Object.entries(flags).filter(([name]) => SETTING_NAMES.some((known) => known === name)),
  );
  try {
    return completeSettings(overrideSettings(stored, given));
  } catch (error) {
    const field = error instanceof InputError ? error.problem.field : undefined;
    if (
      field === undefined ||
      !(
        field in given ||
        (field === "end" && "start" in given) ||
        (field === "times" && ("start" in given || "end" in given))
      )
    )
      throw error;
    const flag = `--${field.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    throw new UsageError((error as Error).message.replace(field, flag));
  }
}
