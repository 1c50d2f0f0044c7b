import { fromEquation, toEquation } from "../net/equation.ts";
import {
  type Arc,
  type Constant,
  type EventOptions,
  inSet,
  type Net,
  type Place,
  type Transition,
} from "../net/net.ts";
import { isWeighted } from "../net/rules.ts";
import { InputError, type Subject } from "../problem.ts";
import type { Outcome } from "./change.ts";
import { withDefinition } from "./colour-definition.ts";
import { setColourSet } from "./convert.ts";
import { arcElement } from "./element.ts";
import { requireValidName } from "./names.ts";
import { rename, renamesOf } from "./rename.ts";
import { type Declared, type DeclaredType, present, update, updateArc, withEntry } from "./update.ts";

/** One editable property as text, for an inspector, a table cell or a pasted value. */
export interface Field {
  readonly subject: Subject;
  /** The property, as problems name it. */
  readonly property: string;
  readonly label: string;
  /** Which value set or rate set it belongs to. */
  readonly set?: number;
  /** A flag is `true` or empty. */
  readonly kind: "text" | "formula" | "choice" | "flag";
  readonly value: string;
  readonly placeholder?: string;
  /** It holds colours, so `1,2` and `100'1` are no numbers. */
  readonly multiset?: boolean;
  readonly options?: readonly string[];
  /** What it does, where the label cannot say. */
  readonly hint?: string;
  edit(net: Net, text: string): Net | Outcome;
}

/** Whether it is a display name or a unit. */
export const describes = ({ property }: Field): boolean => property === "label" || property === "unit";

const RATE_LABELS = {
  stochastic: "Rate",
  continuous: "Rate",
  immediate: "Weight",
  deterministic: "Delay",
  scheduled: "Schedule",
  event: "Delay",
};

const colourSetNames = (net: Net) => [...new Set(["Dot", ...(net.colours?.sets ?? []).map(({ name }) => name)])];

const isColoured = (place?: Place) => (place?.colourSet ?? "Dot") !== "Dot";

/** Takes off the brackets in which the drawing shows a text, if it was typed with them. */
function undrawn(text: string, brackets = "[]"): string {
  const inner = text.slice(1, -1);
  // In `[a] 1 ++ [b] P[x]`, the first bracket closes before the end.
  const isWrapped = text[0] + text.slice(-1) === brackets && !/^[^[]*\]/.test(inner);
  return isWrapped ? inner.trim() : text;
}

const RATE_BRACKETS: Partial<Record<Transition["kind"], string>> = { deterministic: "<>", scheduled: "[]" };

function chosen<Option extends string>(options: readonly Option[], text: string): Option {
  const option =
    options.find((each) => each === text) ?? options.find((each) => each.toLowerCase() === text.toLowerCase());
  if (option === undefined) throw new InputError(`${text || "Nothing"} is not one of ${options.join(", ")}.`);
  return option;
}

const isTicked = (text: string) => /^(true|yes|1|x)$/i.test(text) || undefined;

/** Makers of the fields of one declaration. */
function fieldsFor<Type extends DeclaredType>(type: Type, item: Declared[Type]) {
  type Item = Declared[Type];
  const subject = { type, name: item.name } as Subject;
  const custom = (
    property: string,
    label: string,
    kind: Field["kind"],
    value: string,
    change: (text: string) => Partial<Item>,
  ): Field => ({
    ...{ subject, property, label, kind, value },
    edit: (net, text) => update(net, type, item.name, change(text)),
  });
  const plain = (property: keyof Item & string, label: string, kind: Field["kind"], read: (text: string) => unknown) =>
    custom(
      property,
      label,
      kind,
      String(item[property] || ""),
      (text) => ({ [property]: read(text) }) as Partial<Item>,
    );
  return {
    custom,
    name: {
      ...plain("name", "Name", "text", String),
      edit: (net, to) => ({ net: rename(net, type, item.name, to), renames: renamesOf(type, item.name, to) }),
    } satisfies Field as Field,
    comment: plain("comment", "Comment", "text", (text) => text || undefined),
    described: (["label", "unit"] as const).map((key) =>
      custom(
        key,
        key === "label" ? "Display name" : "Unit",
        "text",
        item.description?.[key] ?? "",
        (text) =>
          ({
            description: present({ ...item.description, [key]: text || undefined }),
          }) as Partial<Item>,
      ),
    ),
    formula: (property: keyof Item & string, label: string) => plain(property, label, "formula", String),
    test: (property: keyof Item & string, label: string, read = undrawn): Field => ({
      ...plain(property, label, "formula", (text) => read(text) || undefined),
      placeholder: "true",
    }),
    flag: (property: keyof Item & string, label: string) => plain(property, label, "flag", isTicked),
    choice: (property: keyof Item & string, label: string, options: readonly string[]): Field => ({
      ...plain(property, label, "choice", (text) => chosen(options, text)),
      options,
    }),
  };
}

function placeFields(net: Net, place: Place): Field[] {
  const make = fieldsFor("place", place);
  const colourSet: Field = {
    ...make.choice("colourSet", "Colour set", colourSetNames(net)),
    value: place.colourSet ?? "Dot",
    edit: (current, text) => setColourSet(current, place.name, chosen(colourSetNames(current), text)),
  };
  const solved = {
    ...make.flag("solved", "Solved"),
    hint: "Constraints determine it, and its marking is their first guess",
  };
  return [
    make.name,
    { ...make.formula("marking", place.solved ? "First guess" : "Marking"), multiset: isColoured(place) },
    ...(net.colours ? [colourSet] : []),
    make.flag("fixed", "Fixed"),
    ...(place.kind === "continuous" ? [make.flag("signed", "May be negative"), solved] : []),
    make.comment,
    ...make.described,
  ];
}

const EVENT_FLAGS = [
  ["cancellable", "Cancellable", "It is dropped if its trigger turns false before it has fired"],
  ["firesAtStart", "Fires at start", "A trigger that is true from the start sets it off"],
  ["evaluatesOnFiring", "Evaluates on firing", "Its weights are worked out when it fires, not when it is set off"],
] as const;

function eventFields(transition: Transition): Field[] {
  const { custom } = fieldsFor("transition", transition);
  const { event = {} } = transition;
  const changed = (changes: EventOptions) => ({ event: present({ ...event, ...changes }) });
  return [
    {
      ...custom("priority", "Priority", "formula", event.priority ?? "", (text) =>
        changed({ priority: text || undefined }),
      ),
      placeholder: "none",
      hint: "Of the events that are due together, the highest goes first",
    },
    ...EVENT_FLAGS.map(([flag, label, hint]) => ({
      ...custom(flag, label, "flag", event[flag] ? "true" : "", (text) => changed({ [flag]: isTicked(text) })),
      hint,
    })),
  ];
}

function transitionFields(net: Net, transition: Transition): Field[] {
  const make = fieldsFor("transition", transition);
  const { kind, rates } = transition;
  const perSet = net.rateSets.map((name, set) => ({
    ...make.custom(
      "rates",
      RATE_LABELS[kind] + (set > 0 ? ` in ${name}` : ""),
      "formula",
      rates[set] ?? "",
      (text) => ({
        rates: withEntry(rates, set, undrawn(text, RATE_BRACKETS[kind] ?? "")),
      }),
    ),
    set,
    placeholder:
      set > 0 ? inSet(rates, 0) : kind === "scheduled" ? "begin, period, end" : kind === "event" ? "none" : undefined,
  }));
  // In a coloured formula, brackets hold a colour expression.
  const test = (label: string) => make.test("condition", label, net.colours ? String : undrawn);
  const guard = net.colours ? [make.test("guard", "Guard")] : [];
  const fast = { ...make.flag("fast", "Fast equilibrium"), hint: "It is so fast that its net rate is always 0" };
  return [
    make.name,
    ...(kind === "event"
      ? [
          { ...test("Trigger"), hint: "The event is set off when this turns true" },
          ...perSet,
          ...guard,
          ...eventFields(transition),
        ]
      : [...perSet, ...guard, test("Condition")]),
    ...(kind === "continuous" ? [make.flag("reversible", "Reversible"), fast] : []),
    make.comment,
    ...make.described,
  ];
}

function constantFields(net: Net, constant: Constant): Field[] {
  const make = fieldsFor("constant", constant);
  const { values, group } = constant;
  const perSet = net.valueSets.map((name, set) => ({
    ...make.custom("values", name, "formula", values[set] ?? "", (text) => ({ values: withEntry(values, set, text) })),
    set,
    placeholder: set > 0 ? inSet(values, 0) : undefined,
  }));
  const regroup: Field = {
    ...make.formula("group", "Group"),
    kind: "text",
    options: [...new Set(["parameter", "marking", ...net.constants.map((each) => each.group)])],
    edit(current, to) {
      requireValidName(to);
      const count = (name: string) => current.constants.filter((each) => each.group === name).length;
      const renames = count(group) === 1 && count(to) === 0 ? [{ type: "group", from: group, to } as const] : [];
      return { net: update(current, "constant", constant.name, { group: to }), renames };
    },
  };
  return [
    make.name,
    ...perSet,
    make.choice("type", "Type", ["double", "int", "bool"]),
    regroup,
    make.comment,
    ...make.described,
  ];
}

function listIn(text: string): string[][] {
  const items = text ? text.split(",").map((item) => item.trim().split(/\s+/)) : [];
  for (const word of items.flat()) requireValidName(word);
  return items;
}

const DECLARED_FIELDS: { readonly [Type in DeclaredType]: (net: Net, item: Declared[Type]) => Field[] } = {
  place: placeFields,
  transition: transitionFields,
  constant: constantFields,
  function(_, item) {
    const make = fieldsFor("function", item);
    const parameters = make.custom("parameters", "Parameters", "text", item.parameters.join(", "), (text) => ({
      parameters: listIn(text).flat(),
    }));
    return [make.name, parameters, make.formula("body", "Body"), make.comment];
  },
  observer(_, item) {
    const make = fieldsFor("observer", item);
    return [make.name, make.formula("formula", "Formula"), make.comment, ...make.described];
  },
  constraint(_, item) {
    const make = fieldsFor("constraint", item);
    const equation = make.custom("formula", "Equation", "formula", toEquation(item.formula), (text) => ({
      formula: fromEquation(text).formula,
    }));
    return [make.name, equation, make.comment, ...make.described];
  },
  colourSet(net, item) {
    const make = fieldsFor("colourSet", item);
    const colours = make.custom("definition", "Colours", "formula", item.definition, (text) =>
      withDefinition(net, item, text),
    );
    return [make.name, colours, make.comment];
  },
  variable(net, item) {
    const make = fieldsFor("variable", item);
    return [make.name, make.choice("colourSet", "Colour set", colourSetNames(net)), make.comment];
  },
  colourFunction(net, item) {
    const make = fieldsFor("colourFunction", item);
    const list = item.parameters.map(({ colourSet, name }) => `${colourSet} ${name}`).join(", ");
    const parameters = make.custom("parameters", "Parameters", "text", list, (text) => ({
      parameters: listIn(text).map(([colourSet, name, ...rest]) => {
        if (!name || rest.length > 0)
          throw new InputError("Write each parameter as a colour set and a name: Grid p, Line x.");
        return { name, colourSet };
      }),
    }));
    const returns = make.choice("returns", "Returns", ["bool", "int", ...colourSetNames(net)]);
    return [make.name, parameters, returns, make.formula("body", "Body"), make.comment];
  },
};

export function declaredFields<Type extends DeclaredType>(net: Net, type: Type, item: Declared[Type]): Field[] {
  return DECLARED_FIELDS[type](net, item);
}

export function arcFields(net: Net, arc: Arc): Field[] {
  const subject = arcElement(arc);
  const weight: Field = {
    ...{
      subject,
      property: "weight",
      label: net.colours ? "Expression" : arc.kind === "assign" ? "New marking" : "Weight",
      kind: "formula",
      value: arc.weight,
      multiset: net.colours && isColoured(net.places.find(({ name }) => name === arc.place)),
    },
    edit: (current, text) => updateArc(current, subject, { weight: text }),
  };
  const comment: Field = {
    ...{ subject, property: "comment", label: "Comment", kind: "text", value: arc.comment ?? "" },
    edit: (current, text) => updateArc(current, subject, { comment: text || undefined }),
  };
  return net.colours || isWeighted(arc.kind) ? [weight, comment] : [comment];
}
