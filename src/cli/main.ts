import { Command, CommanderError } from "commander";
import { version } from "../../package.json";
import { addAnalyseCommand } from "./analyse.ts";
import { addCheckCommand } from "./check.ts";
import { addConvertCommand } from "./convert.ts";
import { addFitCommand } from "./fit.ts";
import { addOpenCommand } from "./open.ts";
import { addRunCommand } from "./run.ts";
import { addSensitivityCommand } from "./sensitivity.ts";
import { addSteadyCommand } from "./steady.ts";
import { checkExtensions } from "./support/extensions.ts";
import { reportError } from "./support/messages.ts";
import { addSweepCommand } from "./sweep.ts";
import { addWorkerCommand } from "./worker.ts";

const program = new Command("petribook")
  .description("Simulate, sweep, check, analyse and convert (coloured) hybrid Petri nets")
  .version(version)
  .hook("preAction", (_, command) => checkExtensions(command.name(), command.opts(), command.args[0]))
  .exitOverride();

addOpenCommand(program);
addRunCommand(program);
addSweepCommand(program);
addSteadyCommand(program);
addSensitivityCommand(program);
addFitCommand(program);
addCheckCommand(program);
addAnalyseCommand(program);
addConvertCommand(program);
addWorkerCommand(program);

// A reader such as `head` that has seen enough is no error.
process.stdout.on("error", (error: NodeJS.ErrnoException) =>
  process.exit(error.code === "EPIPE" ? 0 : reportError(error)),
);
process.stderr.on("error", () => {});

program.parseAsync().catch((error) => {
  process.exitCode = error instanceof CommanderError ? (error.exitCode === 0 ? 0 : 2) : reportError(error);
});
