import { checkNet } from "../../engine/compile/check.ts";
import { withMainValues } from "../../engine/convert/main-values.ts";
import { unfoldedNet } from "../../engine/convert/unfolded.ts";
import type { Net } from "../../engine/net/net.ts";
import type { Values } from "../../engine/net/values.ts";
import { describeSubject, InputError, warning } from "../../engine/problem.ts";
import type { Written } from "../model-file.ts";
import { tag, writeXml } from "../xml-writer.ts";
import { writeAmountUnit } from "./units.ts";
import { WriteContext } from "./write-context.ts";
import { describe, listOf } from "./write-elements.ts";
import { writeEvents } from "./write-events.ts";
import { Definitions, writeQuantities } from "./write-quantities.ts";
import { writeReactions } from "./write-reactions.ts";

const AMOUNT_UNIT = "substance";
const CORE = "http://www.sbml.org/sbml/level3/version2/core";

/** Writes SBML Level 3 Version 2, with the chosen values. A coloured net is unfolded first. */
export function writeSbml(drawn: Net, values: Values = {}): Written {
  const fault = checkNet(drawn).find(({ severity }) => severity === "error");
  if (fault) throw new InputError(fault.message, fault);
  const unfolded = drawn.colours ? unfoldedNet(drawn, values) : { net: withMainValues(drawn, values).net, losses: [] };
  const context = new WriteContext(unfolded.net);
  const definitions = new Definitions(context);
  const { compartments, species, parameters } = writeQuantities(context, definitions);
  const reactions = writeReactions(context, new Set(species.map(({ attributes }) => `${attributes.id}`)), definitions);
  const { events, helpers } = writeEvents(context, definitions);
  reportLosses(context, drawn);
  const { molecules } = drawn.amountUnit ?? {};
  const unit = molecules === undefined ? {} : { substanceUnits: AMOUNT_UNIT, extentUnits: AMOUNT_UNIT };
  const model = tag(
    "model",
    { ...describe(context.ids.fresh(drawn.name), drawn), ...unit },
    listOf("FunctionDefinitions", context.functions.written),
    listOf("UnitDefinitions", molecules === undefined ? [] : [writeAmountUnit(AMOUNT_UNIT, molecules)]),
    listOf("Compartments", compartments),
    listOf("Species", species),
    listOf("Parameters", [...parameters, ...helpers.map((id) => tag("parameter", { id, value: 0, constant: false }))]),
    listOf("InitialAssignments", definitions.initialAssignments),
    listOf("Rules", definitions.rules),
    listOf("Reactions", reactions),
    listOf("Events", events),
  );
  const text = writeXml(tag("sbml", { xmlns: CORE, level: 3, version: 2 }, model));
  return { text, losses: [...unfolded.losses, ...context.losses] };
}

function reportLosses(context: WriteContext, drawn: Net): void {
  const several = (sets: readonly string[]) => (sets.length > 1 ? sets : []);
  const renamed = [...context.ids.changed].map(([name, id]) => `${name} as ${id}`);
  context.lose("SBML ids are ASCII, so these names are written differently", renamed);
  context.lose("Only the chosen values are written, of the value sets", several(drawn.valueSets));
  context.lose("Only the chosen rates are written, of the rate sets", several(drawn.rateSets));
  context.lose("Functions that use a rate pattern are written out where they are called", context.inlined);
  const remarked = drawn.arcs.filter(({ comment }) => comment).map((arc) => describeSubject({ type: "arc", ...arc }));
  context.lose("The comments of these arcs are not written", remarked);
  const { name, molecules } = drawn.amountUnit ?? {};
  context.lose("The unit of the amounts is not written", name && molecules === undefined ? [name] : []);
  if (drawn.colours) context.losses.push(warning("SBML has no colours, so the net is unfolded."));
  const drawing = [...drawn.places, ...drawn.transitions].some(({ graphics }) => graphics?.length);
  if (drawing || drawn.subnets?.length || drawn.notes?.length) {
    context.losses.push(warning("The layout, subnets and notes are not written."));
  }
}
