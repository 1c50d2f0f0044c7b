import { listed } from "../../engine/convert/losses.ts";
import { partsOf } from "./formula.ts";
import type { Entity, Model } from "./model.ts";

/** What the algebraic rules determine: whatever nothing else does, or of that what has `var` or no value. */
export function solvedIn(model: Model, reacting: ReadonlySet<unknown>, setByEvents: ReadonlySet<unknown>): Set<Entity> {
  const rules = [...model.entities.values()].filter(({ kind }) => kind === "algebraic rule");
  const used = rules.flatMap(({ value }) => (value ? partsOf(value) : []));
  const free = [...new Set(used.flatMap((part) => (part.kind === "name" && model.find(part.name)) || []))].filter(
    (each) =>
      each.kind !== "reaction" &&
      !each.rule &&
      !each.rate &&
      (each.kind === "species" ? each.constant || !reacting.has(each) : !each.constant),
  );
  const unset = free.filter((each) => !setByEvents.has(each));
  const variable = unset.filter(({ constant }) => !constant);
  const choices = [
    free,
    unset,
    variable,
    variable.filter(({ constant, value }) => constant === false || !value),
    variable.filter(({ value }) => !value),
  ];
  const chosen = choices.find(({ length }) => length === rules.length) ?? free;
  if (chosen.length <= rules.length) return new Set(chosen);
  const names = listed(free.map(({ name }) => name));
  throw model.scanner.error(
    `The algebraic rules could determine any of ${names}. Declare the others const`,
    rules[0].at,
  );
}
