import { lossOf } from "../../engine/convert/losses.ts";
import { namesIn } from "../../engine/convert/symbolic.ts";
import { type Expr, named, number, operation, rewrite, ZERO } from "../../engine/expr/expr.ts";
import { alike } from "../../engine/net/alike.ts";
import { errorAt, warningAt } from "../xml.ts";
import { splitLaw } from "./directions.ts";
import type { Participant, Reaction } from "./model.ts";
import { givenValue } from "./quantities.ts";
import type { Translator } from "./translator.ts";

const NET_RATE =
  "These reactions are reversible, but their laws have no backward term to split off. Run stochastically, they jump at their net rate, with too little noise if they do run both ways";

/** A transition for each reaction, or two and an observer of their difference. Needs the quantities in place. */
export function addReactions(translator: Translator): void {
  const directions = translator.model.reactions.flatMap((reaction) => addTransitions(translator, reaction));
  // Only now can a weight be evaluated, since it may read any reaction's rate.
  for (const { transition, takes, gives, modifiers } of directions) {
    for (const participant of takes) connect(translator, participant, transition, "input");
    for (const participant of gives) connect(translator, participant, transition, "output");
    const reactants = takes.map(({ species }) => translator.names.of(species));
    const weights = [...takes, ...gives].map((participant) => translator.weightOf(participant));
    const influences = [...[...reactants, ...modifiers].map(named), ...weights];
    translator.draft.showInfluence(translator.draft.placesRead(influences), transition);
  }
  const transitions = directions.flatMap(({ transition }) => translator.draft.transitions.get(transition) ?? []);
  translator.losses.push(
    ...lossOf(
      NET_RATE,
      transitions.filter(({ reversible, fast, rate }) => reversible && !fast && rate?.kind !== "number"),
    ),
  );
}

function addTransitions(translator: Translator, reaction: Reaction) {
  const { draft, names } = translator;
  const { id, fast, reactants, products } = reaction;
  const name = names.of(id);
  const modifiers = reaction.modifiers.map((species) => names.of(species));
  const law = lawOf(translator, reaction);
  const rate = fast ? rewrite(law, asMinOrMax) : law;
  const reads = (term: Expr, side: readonly Participant[]) => {
    const read = new Set([...namesIn(term), ...draft.placesRead(term)]);
    return side.some(({ species }) => read.has(names.of(species)) || read.has(translator.derived(species, "conc")));
  };
  const makesNothing = products.every(({ species }) => translator.model.quantities.get(species)?.species?.boundary);
  const runsBackward = (term: Expr) => reads(term, products) || (makesNothing && !reads(term, reactants));
  const split = reaction.reversible && !fast ? splitLaw(rate, draft, runsBackward) : undefined;
  if (!split) {
    draft.addTransition({ name, kind: "continuous", rate, reversible: reaction.reversible, fast });
    return [{ transition: name, takes: reactants, gives: products, modifiers }];
  }
  const [forward, backward] = [translator.derived(id, "forward"), translator.derived(id, "backward")];
  draft.addTransition({ name: forward, kind: "continuous", rate: split.forward });
  draft.addTransition({ name: backward, kind: "continuous", rate: split.backward });
  draft.addObserver({ name, formula: operation("sub", named(forward), named(backward)) });
  return [
    { transition: forward, takes: reactants, gives: products, modifiers },
    { transition: backward, takes: products, gives: reactants, modifiers },
  ];
}

/** A fast transition may not test what it changes, but the levels that have fast reactions lack `min` and `max`. */
function asMinOrMax(expr: Expr): Expr | undefined {
  const [then, test, otherwise, more] = expr.kind === "call" && expr.name === "piecewise" ? expr.args : [];
  if (more || test?.kind !== "op" || !alike(test.args, [then, otherwise])) return undefined;
  if (test.op === "lt" || test.op === "le") return operation("min", otherwise, then);
  return test.op === "gt" || test.op === "ge" ? operation("max", otherwise, then) : undefined;
}

function lawOf(translator: Translator, { id, law, localParameters, at }: Reaction): Expr {
  const locals = new Map<string, string>();
  for (const parameter of localParameters) {
    if (locals.has(parameter.id)) throw errorAt(parameter.at, `Reaction ${id} declares ${parameter.id} twice`);
    const name = translator.names.fresh(`${id}_${parameter.id}`);
    const value = givenValue(translator, parameter);
    translator.draft.constants.set(name, { name, group: "local", value });
    locals.set(parameter.id, name);
    translator.localNames.set(`${id}.${parameter.id}`, name);
  }
  if (law) return translator.translate(law, locals);
  translator.losses.push(warningAt(at, `Reaction ${id} has no kinetic law, so its rate is 0`));
  return ZERO;
}

function connect(translator: Translator, participant: Participant, transition: string, kind: "input" | "output"): void {
  const { model, draft, names } = translator;
  const { species: id, at } = participant;
  const place = names.of(id);
  const weight = translator.weightOf(participant);
  const boundary = model.quantities.get(id)?.species?.boundary;
  const negative = draft.initialValue(weight) < 0;
  // Rules or events may change a boundary species, but no reaction does.
  if (boundary && (negative || !draft.places.get(place)?.fixed)) return;
  if (model.assignmentRules.has(id) || model.rateRules.has(id)) {
    throw errorAt(at, `Species ${id} is changed by a rule and by a reaction. Set its boundaryCondition to true`);
  }
  if (negative && weight.kind === "number") {
    draft.connect(kind === "input" ? "output" : "input", place, transition, number(-weight.value));
  } else {
    if (negative) draft.markSigned(place);
    draft.connect(kind, place, transition, weight);
  }
}
