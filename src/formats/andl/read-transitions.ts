import { joinArcs } from "../../engine/convert/parallel-arcs.ts";
import { type Arc, type ArcKind, TRANSITION_KINDS, type TransitionKind } from "../../engine/net/net.ts";
import type { Draft } from "./draft.ts";
import { readOptions, type Shown } from "./options.ts";
import { unknownLabel } from "./read-declarations.ts";
import { commented, type Span } from "./scanner.ts";
import { EVENT_FLAGS } from "./syntax.ts";

/** An arc as written. Reset and modifier arcs have no weight in an uncoloured net. */
interface Term {
  readonly kind: ArcKind;
  readonly place: Span;
  readonly weight?: Span;
}

const MISSING_RATES: Partial<Record<TransitionKind, string>> = { scheduled: "_SimStart, 1, _SimEnd", event: "" };

export function readTransitions(draft: Draft): void {
  draft.rateSets = draft.setNames("ratesets", draft.rateSets);
  let kind: TransitionKind = draft.netClass === "cpn" ? "continuous" : "stochastic";
  while (draft.nextEntry()) {
    const label = draft.label(...TRANSITION_KINDS);
    if (label) kind = label;
    else readTransition(draft, kind);
  }
}

function readTransition(draft: Draft, kind: TransitionKind): void {
  const { scanner } = draft;
  const name = scanner.name("a transition's name");
  const { formulas, rest } = readHead(draft, name, kind);
  const { guard, condition } = formulas;
  const leading = scanner.takeComments();
  scanner.expect(":", `after ${name.text}`);
  if (scanner.word()) throw unknownLabel(scanner, name, TRANSITION_KINDS);
  const arcs = new Map<string, Arc>();
  readArcs(draft, name.text, arcs, readTest);
  scanner.expect(":", `between the conditions and the updates of ${name.text}`);
  readArcs(draft, name.text, arcs, readUpdate);
  for (const arc of arcs.values()) draft.arcs.push(arc);

  const written = scanner.accept(":") ? draft.bySet(";", draft.rateSets, "ratesets") : [];
  const untimed = draft.netClass === "pn" || draft.netClass === "xpn";
  const missing = written.length === 0 || (untimed && written[0].text === "");
  const rates = missing ? [MISSING_RATES[kind] ?? "1"] : written.map(({ text }) => text);
  const { comment } = draft.declare("transition", name, { rates: written.at(0), ...formulas });
  draft.transitions.push({
    name: name.text,
    ...commented(leading, comment ? [comment] : []),
    kind,
    rates,
    ...(condition && { condition: condition.text }),
    ...(guard && { guard: guard.text }),
    ...rest,
  });
}

const FORMULA_OPTIONS = { if: "condition", when: "condition", priority: "priority" } as const;

/** A `{[guard]}` and the other options, in any order. */
function readHead({ scanner, coloured }: Draft, name: Span, kind: TransitionKind) {
  const formulas: { guard?: Span; condition?: Span; priority?: Span } = {};
  const flags: { reversible?: true; fast?: true } = {};
  const event: { [Flag in (typeof EVENT_FLAGS)[number]]?: true } = {};
  const readFormula = (field: keyof typeof formulas, stops: string) => {
    if (formulas[field]) throw scanner.error(`${name.text} has a ${field} already`);
    formulas[field] = scanner.formula(stops);
  };
  const readGuard = () => {
    if (!scanner.sees("[")) return false;
    if (!coloured) throw scanner.expected(`":" or {if ...} after ${name.text}, since only coloured nets have guards`);
    if (formulas.guard) throw scanner.error(`${name.text} has a guard already`);
    scanner.accept("[");
    readFormula("guard", "]");
    scanner.expect("]", "after the guard");
    return true;
  };
  const readOwn = () => {
    const at = scanner.offset;
    const word = scanner.keyword("rev", "reversible", "fast", "if", "when", "priority", ...EVENT_FLAGS);
    if (!word) return readGuard();
    if (word === "rev" || word === "reversible" || word === "fast") flags[word === "fast" ? word : "reversible"] = true;
    else if (word !== "if" && kind !== "event") {
      throw scanner.error(`Only an event has {${word}}, and ${name.text} is ${kind}: put it under "event:"`, at);
    } else if (word === "if" || word === "when" || word === "priority") readFormula(FORMULA_OPTIONS[word], "},");
    else event[word] = true;
    return true;
  };
  const own =
    kind === "event" ? ["when and a trigger", "priority", ...EVENT_FLAGS] : ["rev", "fast", "if and a condition"];
  const shown: Shown = {};
  let described: ReturnType<typeof readOptions>;
  do described = readOptions(scanner, name.text, coloured ? ["a [guard]", ...own] : own, readOwn, shown);
  while (readGuard());
  const options = { ...(formulas.priority?.text && { priority: formulas.priority.text }), ...event };
  return { formulas, rest: { ...flags, ...described, ...(Object.keys(options).length > 0 && { event: options }) } };
}

function readArcs(draft: Draft, transition: string, arcs: Map<string, Arc>, read: (draft: Draft) => Term[]): void {
  const { scanner } = draft;
  if (!scanner.sees("[")) return;
  do {
    scanner.expect("[", 'after "&"');
    const terms = read(draft);
    scanner.expect("]", `after the arc of ${terms[0].place.text}`);
    let comment = commented(scanner.takeTrailingComments());
    for (const { kind, place, weight } of terms) {
      const identity = { kind, place: place.text, transition };
      const arc = { ...identity, weight: weight?.text ?? (draft.coloured ? "1`all" : "1"), ...comment };
      const earlier = arcs.get(`${kind} ${place.text}`);
      arcs.set(
        `${kind} ${place.text}`,
        earlier ? joinArcs(earlier, arc, draft.coloured, scanner.positionOf(place.at)) : arc,
      );
      draft.record({ type: "arc", ...identity }, place.at, earlier ? {} : { weight });
      draft.usedPlaces.push(place);
      comment = {};
    }
  } while (scanner.acceptSign("&"));
  if (scanner.sees("[")) throw scanner.expected('"&" between two arcs');
}

function readWeight({ scanner, coloured }: Draft): Span {
  if (!coloured || !scanner.accept("{")) return scanner.formula("]");
  const multiset = scanner.formula("}");
  scanner.expect("}", "after the multiset");
  return multiset;
}

function readTest(draft: Draft): Term[] {
  const { scanner } = draft;
  // Marcie's interval, `[2 <= p < 5]`.
  const least = scanner.attempt(() => {
    const bound = scanner.formula("<>={]");
    return scanner.accept("<=") && scanner.peek(() => scanner.word()) && bound;
  });
  const place = scanner.name("a place's name");
  const terms: Term[] = least ? [{ kind: "read", place, weight: least }] : [];
  const test = (kind: ArcKind) => [...terms, { kind, place, weight: readWeight(draft) }];
  if (scanner.sees("<=") || (scanner.sees(">") && !scanner.sees(">="))) {
    throw scanner.expected(
      '">=", "<" or "="',
      " No arc makes such a test; write it as {if ...} after the transition's name.",
    );
  }
  if (scanner.acceptSign(">=")) return test("read");
  if (scanner.accept("<")) return test("inhibitor");
  if (scanner.acceptSign("=")) return test("equal");
  if (draft.coloured && scanner.sees("{")) return test("modifier");
  if (scanner.sees("]")) return least ? terms : [{ kind: "modifier", place }];
  const hint = ["+", "-", ":="].some((sign) => scanner.sees(sign)) ? " Updates come after the second colon." : "";
  throw scanner.expected(`">=", "<", "=" or "]" after ${place.text}`, hint);
}

function readUpdate(draft: Draft): Term[] {
  const { scanner } = draft;
  const place = scanner.name("a place's name");
  if (scanner.accept("+")) return [{ kind: "output", place, weight: readWeight(draft) }];
  if (scanner.acceptSign("-")) return [{ kind: "input", place, weight: readWeight(draft) }];
  if (scanner.accept(":=")) return [{ kind: "assign", place, weight: readWeight(draft) }];
  if (!scanner.accept("=")) throw scanner.expected(`"+", "-", "=" or ":=" after ${place.text}`);
  const weight = readWeight(draft);
  if (draft.coloured) return [{ kind: "reset", place, weight }];
  const refill: Term[] = /^0+(\.0*)?$/.test(weight.text) ? [] : [{ kind: "output", place, weight }];
  return [{ kind: "reset", place }, ...refill];
}
