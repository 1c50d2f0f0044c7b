import { mul } from "../../engine/expr/algebra.ts";
import { call, type Expr, named, operation } from "../../engine/expr/expr.ts";
import type { SbmlEvent } from "./model.ts";
import { ON_FIRING } from "./operators.ts";
import type { Translator } from "./translator.ts";

export function addEvents(translator: Translator): void {
  const { draft, model } = translator;
  for (const event of model.events) {
    const name = translator.nameOf(event);
    const [condition, rate, priority] = [event.trigger, event.delay, event.priority].map(
      (formula) => formula && translator.translate(formula),
    );
    const options = {
      cancellable: !event.persistent,
      firesAtStart: !event.initialValue,
      evaluatesOnFiring: !event.valuesFromTriggerTime,
    };
    draft.addEvent({ name, condition, rate, priority, ...options });
    for (const [place, marking] of newMarkings(translator, event)) {
      if (marking.kind === "number" && marking.value < 0) draft.markSigned(place);
      draft.connect("assign", place, name, marking);
    }
    draft.showInfluence(draft.placesRead(condition ?? []), name);
  }
}

/**
 * An assigned concentration refers to the size just before the event fires, even if its value is older, and a change
 * of size keeps every amount.
 */
function newMarkings(translator: Translator, event: SbmlEvent): Map<string, Expr> {
  const { model } = translator;
  const values = new Map([...event.assignments].map(([id, formula]) => [id, translator.translate(formula)]));
  const mayWait = event.valuesFromTriggerTime && (event.delay !== undefined || model.events.length > 1);
  const present = (expr: Expr) => (mayWait ? call(ON_FIRING, expr) : expr);
  const markings = new Map<string, Expr>();
  for (const [id, value] of values) {
    const compartment = translator.dilutedIn(id);
    const isResized = compartment !== undefined && translator.isSet(compartment) && !translator.holdsConcentration(id);
    const marking = isResized ? mul(value, present(translator.valueOf(compartment))) : translator.toMarking(id, value);
    markings.set(translator.placeOf(id), marking);
  }
  const resizes = [...values.keys()].some((id) => model.quantities.get(id)?.kind === "compartment");
  for (const id of resizes ? model.rateRules.keys() : []) {
    const compartment = translator.dilutedIn(id);
    const size = compartment && values.get(compartment);
    if (!size) continue;
    const place = translator.placeOf(id);
    const amount = mul(markings.get(place) ?? present(named(place)), present(translator.valueOf(compartment)));
    markings.set(place, operation("div", amount, size));
  }
  return markings;
}
