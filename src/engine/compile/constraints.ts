import { type Expr, visit } from "../expr/expr.ts";
import { parseFormula, parseRate } from "../expr/parse.ts";
import type { FlatNet, TransitionFamily } from "../net/flat.ts";
import { matchEquations } from "../net/matching.ts";
import type { Arc, Constraint, Net } from "../net/net.ts";
import { describeSubject, InputError, type Subject, within } from "../problem.ts";

/** A node or declaration, and what one of its instances is called in messages. */
export interface Owner {
  readonly subject: Subject;
  readonly label: string;
}

export const ownerOf = (subject: Subject, instance?: string): Owner => ({
  subject,
  label: instance ? `${subject.type} ${instance}` : describeSubject(subject),
});

export const refusal = ({ subject, label }: Owner, cause: string, field?: string): InputError =>
  new InputError(`${label}: ${cause}`, { subject, field });

export const constraintParts = (net: Net, formula: string): Expr[] =>
  net.colours ? parseRate(formula).flatMap(({ parts }) => parts) : [parseFormula(formula)];

/** One for each solved `P[x]` that it names. They give its bindings, as a transition's arcs do. */
function arcsOf(net: Net, { name, formula }: Constraint): Arc[] {
  const arcs: Arc[] = [];
  visit(
    within({ type: "constraint", name }, "formula", () => constraintParts(net, formula)),
    (part) => {
      if (part.kind === "colour" && net.places.some((place) => place.solved && place.name === part.place))
        arcs.push({ kind: "modifier", place: part.place as string, transition: name, weight: part.source });
    },
  );
  return arcs;
}

function alone({ name, formula }: Constraint): TransitionFamily {
  const rate = [within({ type: "constraint", name }, "formula", () => parseFormula(formula))];
  const none = { slots: [], places: new Int32Array(0), paramCount: 0, params: new Float64Array(0), arcs: [] };
  return { name, kind: "continuous", reversible: false, first: 0, count: 1, rate, ...none };
}

/** Runs `work`, in which constraints pass for transitions, and gives them their own name in its errors. */
export function asConstraints<T>({ constraints = [] }: Net, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const subject = error instanceof InputError ? error.problem.subject : undefined;
    const name = subject && (subject.type === "arc" ? subject.transition : subject.name);
    if (!subject || !name || !constraints.some((each) => each.name === name)) throw error;
    const cause = (error as InputError).message.replace(`${describeSubject(subject)}: `, "");
    throw refusal(ownerOf({ type: "constraint", name }), cause, "formula");
  }
}

/** The flat net with its constraints. A coloured one is unfolded as the rate of a transition is. */
export function withConstraints(net: Net, flatten: (net: Net) => FlatNet): FlatNet {
  const { constraints = [] } = net;
  if (constraints.length === 0) return flatten(net);
  const arcs = net.colours ? constraints.flatMap((constraint) => arcsOf(net, constraint)) : [];
  const coloured = new Set(arcs.map(({ transition }) => transition));
  const standIns = constraints.flatMap(({ name, formula }) =>
    coloured.has(name) ? { name, kind: "continuous" as const, rates: [formula] } : [],
  );
  const flat = asConstraints(net, () =>
    flatten({ ...net, transitions: [...net.transitions, ...standIns], arcs: [...net.arcs, ...arcs] }),
  );
  return {
    ...flat,
    transitions: flat.transitions.filter(({ name }) => !coloured.has(name)),
    constraints: [
      ...flat.transitions.filter(({ name }) => coloured.has(name)),
      ...constraints.filter(({ name }) => !coloured.has(name)).map(alone),
    ],
  };
}

/** The solved place that each constraint determines, given those that it reads. Throws unless they pair off. */
export function pairOff(
  constraints: readonly { owner: Owner; reads: readonly number[] }[],
  solved: ReadonlyMap<number, Owner>,
): number[] {
  const candidates = constraints.map(({ reads }) => reads.filter((place) => solved.has(place)));
  const chosen = matchEquations(candidates);
  const spare = chosen.indexOf(undefined);
  if (spare >= 0) {
    const cause =
      candidates[spare].length > 0
        ? "other constraints determine every solved place that it reads, so the net is overdetermined"
        : "it reads no solved place, so nothing can hold it at 0. A constraint on flowing places alone has a higher index: state its derivative instead";
    throw refusal(constraints[spare].owner, cause, "formula");
  }
  const taken = new Set(chosen);
  for (const [place, owner] of solved) {
    if (!taken.has(place))
      throw refusal(owner, "it is solved, but no constraint is left to determine it, so the net is underdetermined");
  }
  return chosen as number[];
}
