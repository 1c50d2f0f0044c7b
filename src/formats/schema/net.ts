import * as z from "zod/mini";
import type { ArcGraphic, Label, NodeGraphic, Note, Point, Subnet } from "../../engine/net/graphics.ts";
import type { AmountUnit } from "../../engine/net/net.ts";
import {
  ARC_KINDS,
  type Arc,
  type ColourDeclarations,
  type ColourFunction,
  type ColourSet,
  type Constant,
  type Constraint,
  type Description,
  type EventOptions,
  type Net,
  type NetFunction,
  type Observer,
  PLACE_KINDS,
  type Place,
  TRANSITION_KINDS,
  type Transition,
  type Variable,
} from "../../engine/net/net.ts";
import { maybeColour, maybeFlag, maybeList, maybeNumber, maybeOneOf, maybeText, objectOf, texts } from "./shape.ts";

const description = objectOf<Description>({
  label: maybeText,
  unit: maybeText,
  notes: maybeText,
  annotation: maybeText,
  metaid: maybeText,
  sbo: maybeText,
  sbml: maybeText,
});
const named = { name: z.string(), comment: maybeText, description: z.optional(description) };
const point = { x: z.number(), y: z.number() };
export const labelSchema = objectOf<Label>({ dx: maybeNumber, dy: maybeNumber, shown: maybeFlag });
const label = z.optional(labelSchema);
const copy = z.optional(z.int().check(z.minimum(0)));

const nodeGraphic = {
  ...point,
  page: maybeNumber,
  width: maybeNumber,
  height: maybeNumber,
  pen: maybeColour,
  brush: maybeColour,
  labels: z.optional(
    objectOf<NonNullable<NodeGraphic["labels"]>>({
      name: label,
      marking: label,
      rate: label,
      guard: label,
      colourSet: label,
      comment: label,
    }),
  ),
};
export const graphicSchema = objectOf<NodeGraphic>(nodeGraphic);
const graphics = maybeList(graphicSchema);

const place = objectOf<Place>({
  ...named,
  kind: z.enum(PLACE_KINDS),
  marking: z.string(),
  fixed: maybeFlag,
  signed: maybeFlag,
  solved: maybeFlag,
  colourSet: maybeText,
  graphics,
});

const transition = objectOf<Transition>({
  ...named,
  kind: z.enum(TRANSITION_KINDS),
  rates: texts,
  condition: maybeText,
  guard: maybeText,
  reversible: maybeFlag,
  fast: maybeFlag,
  event: z.optional(
    objectOf<EventOptions>({
      priority: maybeText,
      cancellable: maybeFlag,
      firesAtStart: maybeFlag,
      evaluatesOnFiring: maybeFlag,
    }),
  ),
  graphics,
});

const arc = objectOf<Arc>({
  kind: z.enum(ARC_KINDS),
  place: z.string(),
  transition: z.string(),
  weight: z.string(),
  comment: maybeText,
  graphic: z.optional(
    objectOf<ArcGraphic>({
      placeCopy: copy,
      transitionCopy: copy,
      bends: maybeList(objectOf<Point>(point)),
      spline: maybeFlag,
      pen: maybeColour,
      label,
    }),
  ),
});

const variables = z.array(objectOf<Variable>({ ...named, colourSet: z.string() }));

const colours = objectOf<ColourDeclarations>({
  sets: z.array(
    objectOf<ColourSet>({ ...named, definition: z.string(), type: maybeOneOf(["enum", "string", "index"]) }),
  ),
  variables,
  functions: z.array(
    objectOf<ColourFunction>({ ...named, returns: z.string(), parameters: variables, body: z.string() }),
  ),
});

const setNames = texts.check(z.minLength(1));

export const netSchema = objectOf<Net>({
  ...named,
  places: z.array(place),
  transitions: z.array(transition),
  arcs: z.array(arc),
  constants: z.array(
    objectOf<Constant>({ ...named, type: z.enum(["int", "double", "bool"]), group: z.string(), values: texts }),
  ),
  valueSets: setNames,
  rateSets: setNames,
  functions: z.array(objectOf<NetFunction>({ ...named, parameters: texts, body: z.string() })),
  observers: z.array(objectOf<Observer>({ ...named, formula: z.string(), alias: maybeText })),
  constraints: maybeList(objectOf<Constraint>({ ...named, formula: z.string() })),
  colours: z.optional(colours),
  amountUnit: z.optional(
    objectOf<AmountUnit>({ name: z.string(), molecules: z.optional(z.number().check(z.positive())) }),
  ),
  defaultColumns: z.optional(texts),
  subnets: maybeList(
    objectOf<Subnet>({ ...named, ...nodeGraphic, id: z.number(), kind: z.enum(["place", "transition"]) }),
  ),
  notes: maybeList(objectOf<Note>({ ...point, page: maybeNumber, text: z.string(), pen: maybeColour })),
});
