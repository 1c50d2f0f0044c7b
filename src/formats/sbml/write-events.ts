import { writtenSize } from "../../engine/convert/written-size.ts";
import { add, all, apply, choose, div, mul, sub } from "../../engine/expr/algebra.ts";
import { type Expr, isNumber, named, number, ONE, operation, TIME, ZERO } from "../../engine/expr/expr.ts";
import { InputError } from "../../engine/problem.ts";
import { type Tag, tag } from "../xml-writer.ts";
import { effectsOf, flows, type Step, testOf, type WriteContext } from "./write-context.ts";
import { describe, listOf, writeMathml } from "./write-elements.ts";
import type { Definitions } from "./write-quantities.ts";

/** The share of a period by which the last attempt may seem late through round-off. */
const ROUND_OFF = number(1e-9);
const MOST_REPEATED_PARTS = 500;

type Assignment = readonly [variable: string, value: Expr];

/** Like a transition, it is dropped if its trigger lapses, and it works on the marking at the time that it fires. */
function event(attributes: Tag["attributes"], trigger: Expr, assignments: readonly Assignment[], delay = ZERO): Tag {
  return tag(
    "event",
    { ...attributes, useValuesFromTriggerTime: false },
    tag("trigger", { initialValue: false, persistent: false }, writeMathml(trigger)),
    !isNumber(delay, 0) && tag("delay", {}, writeMathml(delay)),
    listOf(
      "EventAssignments",
      assignments.map(([variable, value]) => tag("eventAssignment", { variable }, writeMathml(value))),
    ),
  );
}

const enabling = ({ links, condition }: Step): Expr =>
  all([...links.flatMap((link) => testOf(link) ?? []), ...(condition ? [condition] : [])]);

const firing = (step: Step): Assignment[] =>
  effectsOf(step)
    .filter(({ node }) => !node.fixed)
    .map(({ place, after }) => [place, after]);

/** Events for the immediate and timed transitions, and the ids of the parameters that they need, all 0 at first. */
export function writeEvents(context: WriteContext, definitions: Definitions): { events: Tag[]; helpers: string[] } {
  const helpers: string[] = [];
  const releases: Tag[] = [];

  /** An event fires only as its trigger turns true, so a flag turns the trigger off after each firing. */
  function latch(hint: string): string {
    const flag = context.ids.fresh(`${hint}_fired`);
    helpers.push(flag);
    releases.push(event({ id: context.ids.fresh(`${hint}_again`) }, apply("ge", named(flag), ONE), [[flag, ZERO]]));
    return flag;
  }

  function repeating(step: Step, flag: string, delay?: Expr): Tag {
    const trigger = all([enabling(step), apply("lt", named(flag), ONE)]);
    return event(describe(step.id, step.node), trigger, [...firing(step), [flag, ONE]], delay);
  }

  /** A long test that many assignments repeat is written once, as a rule. */
  function shared(test: Expr, uses: number, hint: string): Expr {
    if ((uses - 1) * writtenSize(test) <= MOST_REPEATED_PARTS) return test;
    const id = context.ids.fresh(hint);
    helpers.push(id);
    definitions.define("assignmentRule", id, operation("if", test, ONE, ZERO));
    return apply("gt", named(id), ZERO);
  }

  function scheduled(step: Step): Tag {
    const [begin, period = ZERO, end = begin] = step.parts("stochastic");
    if (begin.kind === "number" && !Number.isFinite(begin.value)) {
      throw new InputError(`transition ${step.node.name}: SBML cannot schedule an event for the end of a simulation`);
    }
    const attempts = context.ids.fresh(`${step.id}_attempts`);
    helpers.push(attempts);
    const due = apply("ge", TIME, add(begin, mul(named(attempts), period)));
    const last = choose(apply("gt", period, ZERO), add(div(sub(end, begin), period), ROUND_OFF), ZERO);
    const changes = firing(step);
    const enabled = shared(enabling(step), changes.length, `${step.id}_enabled`);
    const effects = changes.map(([id, after]): Assignment => [id, choose(enabled, after, named(id))]);
    const trigger = all([due, apply("le", named(attempts), last)]);
    return event(describe(step.id, step.node), trigger, [...effects, [attempts, add(named(attempts), ONE)]]);
  }

  const discrete = context.steps.filter(({ node }) => !flows(node));
  const [immediate, timed] = [true, false].map((wanted) =>
    discrete.filter(({ node }) => (node.kind === "immediate") === wanted),
  );
  const fired = immediate.length > 0 ? latch("immediate") : "";
  const events = [
    ...immediate.map((step) => repeating(step, fired)),
    ...timed.map((step) =>
      step.node.kind === "scheduled" ? scheduled(step) : repeating(step, latch(step.id), step.parts("stochastic")[0]),
    ),
  ];
  if (discrete.length > 1) {
    context.lose(
      "SBML leaves the order of simultaneous events open, so weights and random choice among these are lost",
      discrete.map(({ node }) => node.name),
    );
  }
  return { events: [...releases, ...events], helpers };
}
