import { writtenSize } from "../../engine/convert/written-size.ts";
import { add, all, apply, choose, div, mul, sub } from "../../engine/expr/algebra.ts";
import { type Expr, isNumber, named, number, ONE, operation, TIME, ZERO } from "../../engine/expr/expr.ts";
import type { EventOptions } from "../../engine/net/net.ts";
import { isUpdate } from "../../engine/net/rules.ts";
import { InputError } from "../../engine/problem.ts";
import { type Tag, tag } from "../xml-writer.ts";
import { BUILT_IN, hasCall, ON_FIRING } from "./operators.ts";
import { effectsOf, flows, type Step, testOf, type WriteContext } from "./write-context.ts";
import { listOf, writeMathml } from "./write-elements.ts";
import type { Definitions } from "./write-quantities.ts";

/** The share of a period by which the last attempt may seem late through round-off. */
const ROUND_OFF = number(1e-9);
const MOST_REPEATED_PARTS = 500;
/** The kinds that go before the timed ones within an instant, the first last. */
const ORDER = ["event", "immediate"];
/** The priority of immediate transitions, where there are events to go before. */
const FIRST = number(1e300);

type Assignment = readonly [variable: string, value: Expr];

interface Timing extends Omit<EventOptions, "priority"> {
  readonly delay?: Expr;
  readonly priority?: Expr;
}

/** A transition is dropped if it is no longer enabled, and it works on the marking at the time that it fires. */
const AS_TRANSITION: Timing = { cancellable: true, firesAtStart: true, evaluatesOnFiring: true };

function event(id: string, trigger: Expr, assignments: readonly Assignment[], timing = AS_TRANSITION): Tag {
  const { delay = ZERO, priority, cancellable, firesAtStart, evaluatesOnFiring } = timing;
  return tag(
    "event",
    { id, useValuesFromTriggerTime: !evaluatesOnFiring },
    tag("trigger", { initialValue: !firesAtStart, persistent: !cancellable }, writeMathml(trigger)),
    !isNumber(delay, 0) && tag("delay", {}, writeMathml(delay)),
    priority && tag("priority", {}, writeMathml(priority)),
    listOf(
      "EventAssignments",
      assignments.map(([variable, value]) => tag("eventAssignment", { variable }, writeMathml(value))),
    ),
  );
}

const enabling = ({ links, condition }: Step): Expr =>
  all([...links.flatMap((link) => testOf(link) ?? []), ...(condition ? [condition] : [])]);

/** Events for all transitions that neither flow nor are stochastic. */
export function writeEvents(context: WriteContext, definitions: Definitions): Tag[] {
  const { symbols, marker } = context;
  const releases: Tag[] = [];
  const mistimed: string[] = [];
  const discrete = context.steps.filter(({ node }) => !flows(node));
  const first = discrete.some(({ node }) => node.kind === "event")
    ? { ...AS_TRANSITION, priority: FIRST }
    : AS_TRANSITION;

  const firing = (step: Step): Assignment[] =>
    effectsOf(step)
      .filter(({ node }) => !node.fixed)
      .map(({ place, node, after }) => [place, symbols.asIdValue(node.name, after)]);

  /** SBML reads all of an event's values at one time. A net's event adds to the marking that it finds when it fires. */
  function asEvent(step: Step): Tag {
    const { name, event: { priority, ...options } = {} } = step.node;
    const [[delay], assignments] = [step.parts("stochastic"), firing(step)];
    const adds = effectsOf(step).some(({ isSet, node }) => !isSet && !node.fixed);
    const readsLate =
      adds ||
      hasCall(
        assignments.map(([, value]) => value),
        (called) => called === BUILT_IN + ON_FIRING,
      );
    const readsEarly = step.links.some(({ kind, weight }) => isUpdate(kind) && !definitions.isConstant(weight));
    const evaluatesOnFiring = options.evaluatesOnFiring || adds;
    if (!options.evaluatesOnFiring && readsEarly && readsLate && (!isNumber(delay, 0) || discrete.length > 1))
      mistimed.push(name);
    const rank = priority?.trim() ? context.resolve(priority, { type: "transition", name }, "priority") : undefined;
    return event(step.id, enabling(step), assignments, { ...options, evaluatesOnFiring, delay, priority: rank });
  }

  /** An event fires only as its trigger turns true, so a flag turns the trigger off after each firing. */
  function latch(hint: string): string {
    const flag = definitions.helper(`${hint}_fired`);
    releases.push(event(context.ids.fresh(`${hint}_again`), apply("ge", named(flag), ONE), [[flag, ZERO]], first));
    return flag;
  }

  function repeating(step: Step, flag: string, delay?: Expr): Tag {
    const trigger = all([enabling(step), apply("lt", named(flag), ONE)]);
    return event(step.id, trigger, [...firing(step), [flag, ONE]], delay ? { ...AS_TRANSITION, delay } : first);
  }

  /** A long test that many assignments repeat is written once, as a rule. */
  function shared(test: Expr, uses: number, hint: string): Expr {
    if ((uses - 1) * writtenSize(test) <= MOST_REPEATED_PARTS) return test;
    const id = definitions.helper(hint);
    definitions.define("assignmentRule", id, operation("if", test, ONE, ZERO));
    return apply("gt", named(id), ZERO);
  }

  function scheduled(step: Step): Tag {
    const [begin, period = ZERO, end = begin] = step.parts("stochastic");
    if (begin.kind === "number" && !Number.isFinite(begin.value)) {
      throw new InputError(`transition ${step.node.name}: SBML cannot schedule an event for the end of a simulation`);
    }
    const attempts = definitions.helper(`${step.id}_attempts`);
    const due = apply("ge", TIME, add(begin, mul(named(attempts), period)));
    const last = choose(apply("gt", period, ZERO), add(div(sub(end, begin), period), ROUND_OFF), ZERO);
    const changes = firing(step);
    const enabled = shared(enabling(step), changes.length, `${step.id}_enabled`);
    const effects = changes.map(([id, after]): Assignment => [id, choose(enabled, after, named(id))]);
    const trigger = all([due, apply("le", named(attempts), last)]);
    return event(step.id, trigger, [...effects, [attempts, add(named(attempts), ONE)]]);
  }

  const fired = discrete.some(({ node }) => node.kind === "immediate") ? latch("immediate") : "";
  const events = discrete
    .toSorted((a, b) => ORDER.indexOf(b.node.kind) - ORDER.indexOf(a.node.kind))
    .map((step) => {
      const { kind } = step.node;
      if (kind === "immediate") return [step, repeating(step, fired)] as const;
      if (kind === "deterministic")
        return [step, repeating(step, latch(step.id), step.parts("stochastic")[0])] as const;
      return [step, kind === "event" ? asEvent(step) : scheduled(step)] as const;
    })
    .map(([{ node }, written]) => marker.described(written, node));
  const transitions = discrete.length > 1 ? discrete.filter(({ node }) => node.kind !== "event") : [];
  context.lose(
    "SBML leaves the order of simultaneous events open, so weights and random choice among these are lost",
    transitions.map(({ node }) => node),
  );
  context.lose(
    "These events read some values when they are set off and others when they fire. In SBML they read all at one time, which may change the results",
    mistimed,
  );
  return [...releases, ...events];
}
