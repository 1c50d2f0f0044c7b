import { checkNet } from "../../engine/compile/check.ts";
import { withMainValues } from "../../engine/convert/main-values.ts";
import { unfoldedNet } from "../../engine/convert/unfolded.ts";
import type { Net } from "../../engine/net/net.ts";
import type { Values } from "../../engine/net/values.ts";
import { describeSubject, InputError, warning } from "../../engine/problem.ts";
import type { Written } from "../model-file.ts";
import { child, children } from "../xml.ts";
import { type Tag, tag, writeXml } from "../xml-writer.ts";
import { asTag, isTag } from "./markup.ts";
import { WriteContext } from "./write-context.ts";
import { listOf } from "./write-elements.ts";
import { writeEvents } from "./write-events.ts";
import { withDirectionsJoined } from "./write-idioms.ts";
import { outlineOf } from "./write-marks.ts";
import { Definitions, writeQuantities } from "./write-quantities.ts";
import { writeReactions } from "./write-reactions.ts";
import { inVersion1 } from "./write-version-1.ts";

const DISTRIB = "http://www.sbml.org/sbml/level3/version1/distrib/version1";

export interface WriteOptions {
  /**
   * Joins again what the reader has taken apart: concentrations, local parameters, reversible reactions and rate rules.
   * Otherwise every name of the net is an id with the same value.
   */
  readonly asImported?: boolean;
  /** XML to add to the model's annotation. */
  readonly annotation?: string;
}

/** Writes SBML Level 3, with the chosen values. A coloured net is unfolded first. */
export function writeSbml(
  drawn: Net,
  values: Values = {},
  { asImported = false, annotation }: WriteOptions = {},
): Written {
  const fault = checkNet(drawn).find(({ severity }) => severity === "error");
  if (fault) throw new InputError(fault.message, fault);
  const unfolded = drawn.colours ? unfoldedNet(drawn, values) : { net: withMainValues(drawn, values).net, losses: [] };
  const context = new WriteContext(asImported ? withDirectionsJoined(unfolded.net) : unfolded.net, asImported);
  const { marker, version } = context;
  const definitions = new Definitions(context);
  writeQuantities(context, definitions);
  const reactions = writeReactions(context, definitions);
  const events = writeEvents(context, definitions);
  const lists = [
    listOf("FunctionDefinitions", context.functions.written),
    listOf("UnitDefinitions", marker.units.definitions),
    listOf("Compartments", definitions.compartments),
    listOf("Species", [...definitions.species.values()]),
    listOf("Parameters", [...definitions.parameters.values()]),
    listOf("InitialAssignments", definitions.initialAssignments),
    listOf("Rules", definitions.rules),
    listOf("Constraints", keptConstraints(context, definitions)),
    listOf("Reactions", reactions),
    listOf("Events", events),
  ];
  const bare = tag("model", { id: context.ids.fresh(drawn.name), ...context.modelUnits }, lists);
  const model = marker.described(version === 1 ? inVersion1(bare) : bare, drawn, annotation);
  const draws = hasDraws(model) && { "xmlns:distrib": DISTRIB, "distrib:required": true };
  const attributes = { xmlns: `http://www.sbml.org/sbml/level3/version${version}/core`, level: 3, version, ...draws };
  const text = writeXml(marker.asPart(tag("sbml", attributes, model), child(outlineOf(drawn), "sbml")));
  reportLosses(context, drawn, annotation !== undefined);
  return { text, losses: [...unfolded.losses, ...context.losses] };
}

const hasDraws = ({ attributes, content }: Tag): boolean =>
  String(attributes.definitionURL).includes("/distrib/") || content.some((part) => isTag(part) && hasDraws(part));

/** SBML's own constraints, which only say what should hold. One is kept while its ids mean what they did. */
function keptConstraints(context: WriteContext, { species }: Definitions): Tag[] {
  const { marker, elements, net } = context;
  const lost: string[] = [];
  const kept = children(outlineOf(net), "constraint").flatMap((constraint, index) => {
    let isIntact = true;
    function idOf(then: string): string {
      const id = marker.idNow(then) ?? "";
      const countedThen = outlineOf(elements.get(id) ?? { name: id })?.attributes.get("hasOnlySubstanceUnits");
      isIntact &&= id !== "" && countedThen === species.get(id)?.attributes.hasOnlySubstanceUnits?.toString();
      return id;
    }
    const parts = constraint.children.filter(({ name }) => name === "math" || name === "message");
    const written = tag(
      "constraint",
      {},
      parts.map((part) => asTag(part, idOf)),
    );
    if (!isIntact) lost.push(`number ${index + 1}`);
    return isIntact ? [marker.asPart(written, constraint)] : [];
  });
  context.lose("These of the imported <constraint> elements no longer fit the model, and are not written", lost);
  return kept;
}

function reportLosses(context: WriteContext, drawn: Net, holdsNet: boolean): void {
  const several = (sets: readonly string[]) => (sets.length > 1 ? sets : []);
  const renamed = [...context.ids.changed].map(([name, id]) => `${name} as ${id}`);
  context.lose("SBML ids are ASCII, so these names are written differently", renamed);
  context.lose("Only the chosen values are written, of the value sets", several(drawn.valueSets));
  context.lose("Only the chosen rates are written, of the rate sets", several(drawn.rateSets));
  context.lose("Functions that use a rate pattern are written out where they are called", context.inlined);
  context.lose("These units are not understood, and so not written", context.marker.unknownUnits);
  context.lose(
    "The stored notes or annotations of these are not well-formed XML, and are not written",
    context.marker.damaged,
  );
  const { name, molecules } = drawn.amountUnit ?? {};
  context.lose(
    "The unit of the amounts is not written",
    name && molecules === undefined && !outlineOf(drawn) ? [name] : [],
  );
  if (drawn.colours) context.losses.push(warning("SBML has no colours, so the net is unfolded."));
  if (context.version === 1)
    context.losses.push(warning("Level 3 Version 2 has no fast reactions, so Version 1 is written."));
  if (holdsNet) return;
  const remarked = drawn.arcs.filter(({ comment }) => comment).map((arc) => describeSubject({ type: "arc", ...arc }));
  context.lose("The comments of these arcs are not written", remarked);
  const drawing = [...drawn.places, ...drawn.transitions].some(({ graphics }) => graphics?.length);
  if (drawing || drawn.subnets?.length || drawn.notes?.length) {
    context.losses.push(warning("The layout, subnets and notes are not written."));
  }
}
