import { shapingConstants } from "../../engine/colour/check.ts";
import { lossOf } from "../../engine/convert/losses.ts";
import { withMainValues } from "../../engine/convert/main-values.ts";
import { claimName } from "../../engine/convert/names.ts";
import { toContinuous } from "../../engine/convert/one-regime.ts";
import { unfoldedNet } from "../../engine/convert/unfolded.ts";
import { namesIn } from "../../engine/edit/formulas.ts";
import { levelsOf } from "../../engine/experiment/design.ts";
import type { SimulationSpec } from "../../engine/experiment/spec.ts";
import { withoutAliases } from "../../engine/experiment/terms.ts";
import { isName, underscored } from "../../engine/expr/spelling.ts";
import { defined } from "../../engine/net/define.ts";
import { type Net, namesOf } from "../../engine/net/net.ts";
import type { Override } from "../../engine/net/values.ts";
import { InputError, type Problem } from "../../engine/problem.ts";
import type { SweepPlan } from "../../engine/results/sweep.ts";
import { MOLECULES_PER_UNIT } from "../../engine/spec/settings.ts";
import { isSbmlId, Names } from "../sbml/names.ts";
import { writeSbml } from "../sbml/write.ts";
import { child, parseXml } from "../xml.ts";
import { namesTakenIn, withProtocol } from "./write-protocol.ts";

/** A simulation or a sweep. */
export interface Run {
  readonly name: string;
  readonly spec: SimulationSpec;
  /** Those of its report. */
  readonly columns: readonly string[];
  readonly plan?: SweepPlan;
  /** The time at which it begins. Its values hold the state that it begins in, and the times of its steps are on the clock. */
  readonly origin?: number;
}

export interface WrittenModel {
  readonly text: string;
  readonly losses: readonly Problem[];
  /** The XPath of a column, if SBML has it. */
  readonly targetOf: (column: string) => string | undefined;
  /** What is left for SED-ML to set. */
  readonly changes: readonly { readonly target: string; readonly value: number }[];
  readonly factors: readonly { readonly target: string; readonly values: readonly number[] }[];
}

function targetsIn(text: string): Map<string | undefined, string> {
  const lists = child(parseXml(text), "model")?.children.filter(({ name }) =>
    /^listOf(Compartments|Species|Parameters|Reactions)$/.test(name),
  );
  return new Map(
    lists?.flatMap((list) =>
      list.children.map(({ name, attributes }) => {
        const id = attributes.get("id");
        return [id, `/sbml:sbml/sbml:model/sbml:${list.name}/sbml:${name}[@id='${id}']`] as const;
      }),
    ),
  );
}

/** As the algorithm `continuous` reads it: stochastic transitions flow, and the other kinds stay. */
function flowing(net: Net): Net {
  const flows = new Set(namesOf(net.transitions.filter(({ kind }) => kind === "stochastic" || kind === "continuous")));
  const { places, transitions, arcs } = toContinuous(net).net;
  return {
    ...net,
    places,
    transitions: net.transitions.map((each, i) => (flows.has(each.name) ? transitions[i] : each)),
    arcs: [...net.arcs.filter((arc) => !flows.has(arc.transition)), ...arcs.filter((arc) => flows.has(arc.transition))],
  };
}

/** The levels of each factor of a sweep. */
function factorsOf({ plan, spec: { net } }: Run) {
  if (plan?.hypercube !== undefined) throw new InputError("SED-ML has no Latin hypercube");
  return (plan?.factors ?? []).map((factor) => {
    if (
      !("name" in factor) ||
      factor.name === MOLECULES_PER_UNIT ||
      (net.colours && shapingConstants(net).has(factor.name))
    )
      throw new InputError("SED-ML can vary only numbers that leave the net as it is");
    const { name } = factor;
    const isWhole =
      factor.kind === "range" &&
      [...net.constants, ...net.places].some(
        (each) => each.name === name && ("type" in each ? each.type !== "double" : each.kind === "discrete"),
      );
    const levels = levelsOf(factor).map(Number);
    return { name, values: isWhole ? [...new Set(levels.map(Math.round))] : levels };
  });
}

/**
 * The SBML that a run needs to give these columns. Tools disagree on whether a species stands for its amount, and on
 * what follows a changed value. So wherever that matters, a parameter is read or set instead.
 */
export function writeModel(run: Run, columns: readonly string[]): WrittenModel {
  const { values, settings, interventions = [] } = run.spec;
  let { net } = run.spec;
  const taken = namesTakenIn(net);
  const hasSizes = net.observers.some(({ alias }) => alias?.startsWith("["));
  const isConstant = (name: string) => net.constants.some((each) => each.name === name);
  const isSpecies = (name: string) => hasSizes && net.observers.some(({ alias }) => alias === `[${name}]`);
  const standIns = new Map<string, string>();
  for (const column of columns.filter((each) => !each.startsWith("#") && (!isName(each) || isSpecies(each)))) {
    const name = claimName(
      taken,
      `${underscored(column.replace(/^\[(.*)\]$/, "$1_concentration"))
        .slice(0, 40)
        .replace(/^(?=\d)/, "_")}_output`,
    );
    net = { ...net, observers: [...net.observers, { name, formula: withoutAliases(net, column) }] };
    standIns.set(column, name);
  }
  const swept = factorsOf(run);
  const factors = swept.map((factor) => {
    if (isConstant(factor.name) || !(hasSizes || net.colours)) return factor;
    const name = claimName(taken, `${underscored(factor.name)}_initial`);
    const constants = [...net.constants, { name, type: "double", group: "sweep", values: ["0"] } as const];
    net = defined({ ...net, constants }, [{ name: factor.name, formula: name }]);
    return { ...factor, name };
  });

  const read = new Set(
    [...net.constants.flatMap(({ values }) => values), ...net.places.map(({ marking }) => marking)].flatMap(namesIn),
  );
  const isPlain = ({ name }: Override) =>
    !net.colours &&
    !hasOwnSize(net, name) &&
    !read.has(name) &&
    !namesOf(interventions).includes(name) &&
    net.constants.some((each) => each.name === name && each.values.every((value) => Number.isFinite(Number(value))));
  const set = [...new Map(values.overrides?.map((each) => [each.name, each])).values()].filter(
    ({ name }) => !namesOf(swept).includes(name),
  );
  const baked = {
    ...values,
    overrides: [
      ...set.filter((each) => !isPlain(each)),
      ...factors.map(({ name, values }) => ({ name, value: values[0] })),
    ],
  };
  const flat = net.colours
    ? unfoldedNet({ ...net, defaultColumns: columns.filter(isName) }, baked, { limit: settings.unfoldLimit })
    : { net: withMainValues(net, baked).net, losses: [] };
  const jumps = flat.net.transitions.some(({ kind }) => kind === "stochastic");
  const single = { ...flat.net, valueSets: flat.net.valueSets.slice(0, 1), rateSets: flat.net.rateSets.slice(0, 1) };
  const final = withProtocol(settings.algorithm === "continuous" && jumps ? flowing(single) : single, interventions);
  const { text, losses } = writeSbml(final);

  const [ids, targets] = [new Names([...namesTakenIn(final)], isSbmlId), targetsIn(text)];
  const targetOf = (column: string) => targets.get(ids.of(standIns.get(column) ?? column));
  return {
    text,
    targetOf,
    losses: [
      ...losses,
      ...lossOf(
        "SBML has no value for these columns",
        columns.filter((each) => !targetOf(each)),
      ),
    ],
    changes: set.filter(isPlain).map(({ name, value }) => ({ target: `${targets.get(ids.of(name))}/@value`, value })),
    factors: factors.map(({ name, values }) => ({ target: targets.get(ids.of(name)) as string, values })),
  };
}

/** Whether it may be written as a compartment. */
const hasOwnSize = ({ observers }: Net, name: string): boolean =>
  observers.some(({ alias, formula }) => alias && namesIn(formula).includes(name));
