import { Resolver } from "../compile/inscriptions.ts";
import { stepwisePart } from "../compile/roles.ts";
import type { SimulationSpec } from "../experiment/spec.ts";
import type { TransitionFamily } from "../net/flat.ts";
import { instancesOf, numbersIn } from "../net/instances.ts";
import { type Arc, arcsByTransition, type Net, type Transition } from "../net/net.ts";
import { capitalised, counted, withCommas } from "../wording.ts";
import { type Advice, isLoop, type NodeAdvice, type TransitionAdvice } from "./apply-advice.ts";
import { type Invariant, invariantsOf, invariantText } from "./invariants.ts";
import { runTrial, type Trial } from "./trial.ts";

/** With fewer tokens than this, one token more or less matters. */
const PLENTY = 50;
/** To be worth its error, a flow must replace this share of all that happened in the trial, within these limits. */
const LEAST_SHARE = 0.01;
const [FEW_FIRINGS, MANY_FIRINGS] = [100, 50_000];

const changedBy = (arcs: readonly Arc[]): string[] =>
  arcs.filter((arc) => /input|output/.test(arc.kind) && !isLoop(arc, arcs)).map(({ place }) => place);

/** Why each discrete place must stay so, if it must. */
function placeObstacles(net: Net, { flat, peaks }: Trial, invariants: readonly Invariant[]): Map<string, string> {
  const signed = new Set(net.places.filter((place) => place.signed).map(({ name }) => name));
  const bounds = new Map<string, string>();
  for (const invariant of invariants.filter(({ members }) => !members.some(({ drawn }) => signed.has(drawn)))) {
    for (const { drawn, weight } of invariant.members) {
      const most = Math.floor((invariant.total ?? Infinity) / Number(weight));
      if (most < PLENTY && !bounds.has(drawn))
        bounds.set(drawn, `It never holds more than ${most}, since ${invariantText(invariant, 4)}.`);
    }
  }
  const obstacles = new Map<string, string>();
  const compared = new Set(net.arcs.filter(({ kind }) => kind === "equal").map(({ place }) => place));
  for (const { name, kind, fixed, first, count } of flat.places) {
    const peak = peaks.subarray(first, first + count).reduce((most, each) => Math.max(most, each), 0);
    if (kind !== "discrete" || fixed) continue;
    if (peak < PLENTY) obstacles.set(name, bounds.get(name) ?? `It held at most ${peak} in the trial.`);
    else if (compared.has(name)) obstacles.set(name, "An equal arc needs it to hold whole tokens.");
  }
  return obstacles;
}

function factorialsOf({ arcs, slots }: TransitionFamily): number {
  const orders = slots.map(() => 0);
  for (const { kind, slot, weight } of arcs) {
    if (kind === "input" || kind === "read")
      orders[slot] = Math.max(orders[slot], weight.kind === "number" ? weight.value : Number.NaN);
  }
  const factorial = (n: number): number => (n <= 1 ? 1 : n <= 20 ? n * factorial(n - 1) : Number.NaN);
  return orders.reduce((product, order) => product * factorial(order), 1);
}

/** NaN if no single number makes its rates mean the same as a flow. */
function divisorOf({ name, rates }: Transition, { flat }: Trial): number {
  const patterns = rates.filter((rate) => rate.includes("MassAction"));
  const [divisor = 1, ...others] = new Set(flat.transitions.filter((each) => each.name === name).map(factorialsOf));
  if (patterns.length === 0 || (divisor === 1 && others.length === 0)) return 1;
  const arePlain = patterns.every((rate) => /^MassAction\([^()]*\)$/.test(rate.trim()));
  return others.length === 0 && arePlain ? divisor : Number.NaN;
}

/** Small, bounded places and what changes them stay discrete; busy transitions among plentiful places may flow. */
export function adviceOf(spec: SimulationSpec): Advice {
  const { net, values, settings } = spec;
  const trial = runTrial(spec);
  const obstacles = placeObstacles(net, trial, invariantsOf(net, values, settings.unfoldLimit).places ?? []);
  const arcsOf = arcsByTransition(net);
  const resolver = new Resolver(net, trial.flat);
  const total = trial.firings.reduce((sum, count) => sum + count, 0);
  const busy = Math.min(MANY_FIRINGS, Math.max(FEW_FIRINGS, LEAST_SHARE * (total + trial.flow)));
  const firingsOf = (name: string) =>
    numbersIn(instancesOf(trial.flat).transitions.get(name)).reduce((sum, j) => sum + trial.firings[j], 0);

  function adviseOn(transition: Transition): TransitionAdvice {
    const { name } = transition;
    const arcs = arcsOf.get(name) ?? [];
    const divisor = divisorOf(transition, trial);
    const stays = (reason: string) => ({ name, continuous: false, reason, divisor: 1 });
    const scarce = changedBy(arcs).find((place) => obstacles.has(place));
    const firings = firingsOf(name);
    const fired = `It made ${withCommas(firings)} of the trial's ${counted(total, "firing")}`;
    if (scarce) return stays(`It changes ${scarce}, which stays discrete.`);
    const families = trial.flat.transitions.filter((family) => family.name === name);
    const stepwise = families.map((family) => stepwisePart(resolver.inscriptions(family).arcs)).find(Boolean);
    if (stepwise) return stays(`${capitalised(stepwise)} cannot flow.`);
    if (firings < busy) return stays(`It fired ${counted(firings, "time")} in the trial, which costs little.`);
    if (Number.isNaN(divisor)) return stays("Its MassAction rate would mean something else as a flow.");
    return { name, continuous: true, reason: `${fired}, and changes only plentiful places.`, divisor };
  }

  const transitions = net.transitions.filter(({ kind }) => kind === "stochastic").map(adviseOn);
  const flows = transitions.filter(({ continuous }) => continuous);
  const flowInto = new Map(
    flows.flatMap(({ name }) => changedBy(arcsOf.get(name) ?? []).map((place) => [place, name])),
  );
  const places = net.places
    .filter(({ kind }) => kind === "discrete")
    .map(({ name }): NodeAdvice => {
      const flow = flowInto.get(name);
      const reason = flow ? `It can hold plenty, and ${flow} changes it.` : "No flow would change it.";
      return { name, continuous: flow !== undefined, reason: obstacles.get(name) ?? reason };
    });
  return { places, transitions, saving: flows.reduce((sum, { name }) => sum + firingsOf(name) / total, 0) };
}
