import { movesTokens } from "../compile/roles.ts";
import type { OdeProblem } from "../experiment/ode-problem.ts";
import { isTimed } from "../experiment/problem-code.ts";
import type { Net } from "../net/net.ts";
import { isUpdate } from "../net/rules.ts";
import { InputError } from "../problem.ts";
import { withCommas } from "../wording.ts";
import { Gauge } from "./gauge.ts";
import { type Fate, fateOf, listed, STEPS } from "./rest.ts";
import type { Report, SteadyState, SteadyStates } from "./results.ts";
import { type Root, stabilityOf, typeOf } from "./root.ts";
import { MOST_STATES, Search } from "./search.ts";
import { MOST_COUPLED } from "./spectrum.ts";
import { timeDependence } from "./time.ts";
import { wholeMarking } from "./whole.ts";

const MOST_PLACES = 20_000;

function heldMessages({ transitions, arcs, places }: Net): string[] {
  const timed = new Set(transitions.filter(isTimed).map(({ name }) => name));
  if (timed.size === 0) return [];
  const events = transitions.some(({ kind }) => kind === "event");
  const changedBy = (isIdle: boolean) =>
    new Set(
      arcs
        .filter((arc) => (movesTokens(arc) || isUpdate(arc.kind)) && timed.has(arc.transition) === isIdle)
        .map(({ place }) => place),
    );
  const [byTimed, byFlows] = [changedBy(true), changedBy(false)];
  const held = places
    .filter(({ name, fixed }) => !fixed && byTimed.has(name) && !byFlows.has(name))
    .map(({ name }) => name);
  return [
    `${events ? "Events, timed" : "Timed"} and immediate transitions do not fire here: ${listed([...timed])}.`,
    ...(held.length > 0 ? [`What only they change is held at its initial marking: ${listed(held)}.`] : []),
  ];
}

function findingMessages(roots: readonly Root[], { root, otherwise }: Fate): string[] {
  const has = (holds: (root: Root) => unknown) => roots.some(holds);
  const messages: [unknown, string][] = [
    [root?.y.length === 0, "No place flows, so the initial marking is the only steady state."],
    [roots.length === 0, "No steady state was found."],
    [otherwise, `From its initial marking, the net was not seen to come to rest: ${otherwise}.`],
    [
      has(({ kind }) => kind === "continuum"),
      "There is a continuum of steady states within the conserved totals, so where the net rests depends on its way there. " +
        `${root?.kind === "continuum" ? "The one that it reaches" : "One of them"} is given.`,
    ],
    [has(({ kind }) => kind === "switch"), "A state lies on a switch, where the rates jump, so it has no eigenvalues."],
    [
      has(({ kind }) => kind === "degenerate"),
      "A state has an eigenvalue of 0, which leaves its stability open. It is not counted as stable.",
    ],
    [
      has(({ isSteep }) => isSteep),
      "A rate is infinitely steep at an empty place, so of the largest eigenvalues there only the sign counts.",
    ],
    [
      has(({ kind, spectrum }) => kind !== "switch" && !spectrum),
      `Eigenvalues are worked out for at most ${withCommas(MOST_COUPLED.state)} places that depend on one another, so stability is not known.`,
    ],
    [roots.length >= MOST_STATES, `The search stopped at ${MOST_STATES} states. There may be many more.`],
  ];
  return messages.flatMap(([holds, message]) => (holds ? message : []));
}

function byMarking(a: Root, b: Root): number {
  const differs = a.y.findIndex((value, i) => Math.abs(value - b.y[i]) > 1e-7 * Math.abs(value));
  return differs < 0 ? 0 : a.y[differs] - b.y[differs];
}

/** The search for the states of a problem as it stands. Others may add to it before it is summed up. */
export class Survey {
  /** Absent if the rates never stop changing with time. */
  readonly search?: Search;
  readonly gauge: Gauge;
  private readonly fate?: Fate;
  private readonly assumptions: string[];
  private readonly obstacle?: string;

  constructor(
    readonly problem: OdeProblem,
    report: Report,
  ) {
    if (problem.size > MOST_PLACES)
      throw new InputError(
        `Steady states are sought for at most ${withCommas(MOST_PLACES)} moving places, and this net has ${withCommas(problem.size)}.`,
      );
    this.gauge = new Gauge(problem);
    this.assumptions = heldMessages(problem.program.net);
    const clock = timeDependence(problem);
    if (clock?.settles === false) {
      this.obstacle = `There is no steady state: the rate of ${clock.name} never stops changing with time.`;
      return;
    }
    if (clock)
      this.assumptions.push(
        `Rates that depend on time, such as that of ${clock.name}, count as they are in the long run.`,
      );

    let fate = fateOf(problem, STEPS.first, () => report(0));
    const search = new Search(problem, fate.root ? [fate.root.y, fate.peaks] : []);
    if (fate.root) search.add(fate.root);
    const { roots } = search.run((done) => report(0.9 * done));
    const attracts = roots.some(
      ({ spectrum }) => !spectrum?.length || spectrum[0][0] < 0 || spectrum[0].every((part) => part === 0),
    );
    // Each step of a rate that reads the time is searched for pulses, which is slow.
    if (fate.isCutShort && (attracts || !(fate.oscillates || clock)))
      fate = fateOf(problem, attracts ? STEPS.most : STEPS.more, () => report(0.9));
    if (!fate.root) search.tryFrom(fate.end, true);
    this.search = search;
    this.fate = { ...fate, root: fate.root && search.add(fate.root, true) };
  }

  summary(): SteadyStates {
    const { problem, gauge, search, fate } = this;
    const roots = search?.roots.toSorted(byMarking) ?? [];
    const states = roots.map(
      (root): SteadyState => ({
        row: gauge.read(root.y, root.fluxes),
        whole: wholeMarking(problem, root.y),
        stable: stabilityOf(root),
        type: typeOf(root),
        eigenvalues: root.spectrum ?? [],
        fluxes: root.fluxes ?? gauge.fluxes(root.y),
        reached: root === fate?.root,
      }),
    );
    const messages = fate ? findingMessages(roots, fate) : [this.obstacle as string];
    return { ...gauge.names, states, starts: search?.starts ?? 0, assumptions: this.assumptions, messages };
  }
}
