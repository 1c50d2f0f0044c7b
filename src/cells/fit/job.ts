import { UNDETERMINED } from "../../engine/fit/words.ts";
import { InputError } from "../../engine/problem.ts";
import { digestOf } from "../../engine/spec/saved.ts";
import { layered } from "../experiments/setup.ts";
import type { Inputs, Job, Verdict } from "../kind.ts";
import type { Given } from "../output.ts";
import type { FitCell, Kept } from "./cell.ts";
import { fitKey, gather } from "./gather.ts";
import type { FitOutput } from "./output.ts";
import type { Found, Order, Solved } from "./work.ts";

function keptOf({ digest, outcome }: Solved): Kept {
  const { values, intervals, profiles, threshold, starts, posterior, warnings } = outcome;
  return { digest, values, intervals, profiles, threshold, starts, posterior, warnings };
}

/** An estimate's interval holds whether or not the others are determined. Predictions need not. */
function warningsOf({ problem, outcome }: Solved): Verdict["warnings"] {
  const spares = problem.parameters.flatMap(({ name }, p) =>
    outcome.intervals?.[p]?.verdict === "determined" ? [name, `${name}_low`, `${name}_high`] : [],
  );
  return [...problem.warnings, ...(outcome.warnings ?? [])].map((message) =>
    message.endsWith(UNDETERMINED) ? { message, spares: [...spares, "llh", "chi2"] } : message,
  );
}

/** All but its key and its ports is loaded when it first runs. */
export function fitJob(cell: FitCell, inputs: Inputs): Job<Given & FitOutput, Found> {
  const gathered = gather(cell, inputs);
  const asked = [...new Set(inputs.wants.flatMap(({ view, name }) => view?.selection.names ?? name ?? []))];
  let digest: string | undefined;
  const orderOf = (): Order => {
    digest ??= digestOf(fitKey(cell, gathered, false));
    return { cell, gathered, asked, digest };
  };
  const isSearch =
    cell.starts !== 0 && (cell.estimates.length > 0 || cell.observables?.some(({ scale, offset }) => scale || offset));
  /** Known once it is prepared. */
  let waits = cell.manual === true;

  return {
    key: () => fitKey(cell, gathered, true),
    get manual() {
      return waits;
    },
    // A search under way is not begun again for one more column.
    serves: ({ solved }) =>
      !solved || (!!isSearch && solved.outcome.stage !== "done") || asked.every((name) => solved.asked.includes(name)),
    async prepare(context) {
      const { pose, solve } = await import("./work.ts");
      const order = orderOf();
      const found = await pose(order, context);
      const { posed } = found;
      const isKept = cell.kept?.digest === order.digest && cell.kept.values.length === posed?.parameters.length;
      const isScripted = inputs.wants.some(({ script }) => script);
      waits = !!posed && !!isSearch && !isKept && !isScripted && (cell.manual === true || posed.hasChance);
      return waits && posed ? { ...found, solved: await solve(posed, order, "present", context) } : found;
    },
    async run(context, prepared) {
      const { posed } = prepared;
      if (!posed) return { ...prepared, solved: undefined };
      const order = orderOf();
      const earlier = context.earlier?.solved;
      const kept = earlier?.outcome.stage === "done" ? keptOf(earlier) : cell.kept;
      const isKept = kept?.digest === order.digest && kept.values.length === posed.parameters.length;
      const how = !isSearch ? "present" : isKept ? kept : "search";
      return { ...prepared, solved: await (await import("./work.ts")).solve(posed, order, how, context) };
    },
    give({ choices, faults, solved }) {
      if (!solved) return { choices, faults: new Map(faults?.map(([row, message]) => [row, new InputError(message)])) };
      const { problem, outcome, overrides, numbers, table, columns, isSlow } = solved;
      const values = { ...gathered.base, values: layered(gathered.base.values, { overrides }) };
      const kept = outcome.stage === "done" ? keptOf(solved) : undefined;
      const isNew =
        isSlow && outcome.stage === "done" && solved.digest === orderOf().digest && cell.kept?.digest !== solved.digest;
      return { choices, problem, outcome, values, numbers, table, columns, kept, toKeep: isNew ? kept : undefined };
    },
    judge: ({ fault, solved }) => ({
      error: fault ?? solved?.outcome.failure,
      seed: solved?.outcome.seed,
      warnings: solved && warningsOf(solved),
    }),
  };
}
