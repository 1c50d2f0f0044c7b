import type { Problem } from "../../engine/problem.ts";
import { unreadParts, vocabulary } from "../unread.ts";
import { child, children, errorAt, type XmlElement } from "../xml.ts";
import { attribute, type SnoopyDocument, tableOf, textOf } from "./document.ts";
import { EDGE_CLASSES, OBSERVER_CLASS, OWN_TRUTHS, PLACE_CLASSES, TRANSITION_CLASSES } from "./vocabulary.ts";

const MEMBER = "@id @net attribute* graphics*";
const SNOOPY_WORDS = vocabulary({
  Snoopy: "@version @revision netclass nodeclasses* edgeclasses* metadataclasses*",
  ...Object.fromEntries(
    ["node", "edge", "metadata"].flatMap((item) => [
      [`${item}classes`, `@count ${item}class*`],
      [`${item}class`, `@count @name ${item}*`],
    ]),
  ),
  "node metadata": `${MEMBER} @logic @coarse`,
  edge: `${MEMBER} @source @target @logic`,
  attribute: "@name @type @id @net #text colList graphics*",
  colList: "@row_count @col_count @active_row @active_col colList_head colList_body",
  colList_body: "colList_row*",
  colList_row: "@nr colList_col*",
  colList_col: "@nr #text",
});

/** These only describe, draw or store results, so an attribute of theirs cannot change the net. */
const DESCRIPTIVE = /^(General|Comment|Image|Plot|Table|Simulation Results|Coarse .*|Parameter .*Edge.*)$/;
const COMMON = ["Name", "ID", "Logic", "Comment", "Node Type"];
const CONSTANT = `Group;Type;ValueList;${OWN_TRUTHS}`;
const OBSERVER = "Type;ColPNType;Body;Alias";
const isTable = (name: string) => /List$|properties$/.test(name);

/** By class, the attributes that are read, or that repeat what is. It depends on the class of the net. */
function knownAttributes({ coloured, timing }: SnoopyDocument): ReadonlyMap<string, readonly string[]> {
  const ifColoured = (names: string) => (coloured ? names : "");
  const edge = `Multiplicity;Equation;${ifColoured("ExpressionList")}`;
  const edges = [...Object.values(EDGE_CLASSES), "Test Edge", "Self-modifying arc"];
  const rates = (list: string) => (timing ? `${timing === "continuous" ? "FunctionList" : list};Equation` : "");
  const entries = [
    ...Object.values(PLACE_CLASSES).map((name) => [name, `Marking;MarkingList;Fixed;Signed;${ifColoured("Colorset")}`]),
    ...Object.values(TRANSITION_CLASSES).map(({ name, list }) => [
      name,
      `Reversible;Condition;${rates(list)};${ifColoured("GuardList")}`,
    ]),
    ...edges.flatMap((name) => [name, `${name}, Continuous`].map((each) => [each, edge])),
    ...Object.entries({
      Parameter: "ParameterList;Marking",
      "Parameter, Continuous": "ParameterList;Marking",
      LookupTable: "MapList;DefaultValue",
      "Constant Class": `${CONSTANT};${ifColoured("ConstantList")}`,
      "Constant Class1": ifColoured(CONSTANT),
      "Function Class": `Parameter;Body;Return;${ifColoured("FunctionList")}`,
      [OBSERVER_CLASS]: OBSERVER,
      "Observer Class": OBSERVER,
      "Auxiliary Variables Class": "AuxiliaryVariableList",
      "Basic Colorset Class": ifColoured("ColorsetList"),
      "Structured Colorset Class": ifColoured("StructuredColorsetList"),
      "Alias Colorset Class": ifColoured("AliasColorsetList"),
      "Variable Class": ifColoured("VariableList"),
      "Simulation Properties":
        "interval start;interval end;output step;simulator;simulator Semantics;simulator properties;ODE Solver;ODE Solver properties;Seed",
    }),
  ];
  return new Map(entries.map(([name, names]) => [name, [...COMMON, ...names.split(";")]]));
}

const hasContent = (held: XmlElement): boolean =>
  held.text !== "" || children(held, "colList", "colList_body", "colList_row", "colList_col").some(({ text }) => text);

function checkMember(document: SnoopyDocument, element: XmlElement, known: readonly string[], className: string): void {
  const owner = textOf(element, "Name") || `the ${className} on line ${element.line}`;
  for (const held of children(element, "attribute").filter(hasContent)) {
    const name = held.attributes.get("name") ?? "";
    if (!known.includes(name)) {
      document.lose(held, `The attribute "${name}" is unknown for this class, and was ignored`, owner);
    } else if (held !== attribute(element, name)) {
      document.lose(held, `Only the first attribute "${name}" was read`, owner);
    } else if (isTable(name) !== (child(held, "colList") !== undefined)) {
      throw errorAt(
        held,
        `The ${name} of ${owner} must be ${isTable(name) ? "a table (<colList>)" : "text, not a table"}`,
      );
    } else if (/^(Fixed|Signed|Reversible)$/.test(name) && !/^(0|1|true|false)$/i.test(held.text)) {
      throw errorAt(held, `${name} is "${held.text}" for ${owner}, but must be 0 or 1`);
    }
  }
  if (!document.coloured) return;
  // These only sum up a coloured net's table, and so cannot stand in for it.
  for (const [plain, list, neutral] of [
    ["Marking", "MarkingList", 0],
    ["Multiplicity", "ExpressionList", 1],
  ] as const) {
    const isAlone = known.includes(list) && tableOf(element, list).rows.length === 0;
    if (!isAlone || Number(textOf(element, plain) || neutral) === neutral) continue;
    document.lose(element, `A coloured net needs a ${list}, so the ${plain} was ignored`, owner);
  }
}

/** Reports the classes, attributes and elements that the reader has no use for. Unknown nodes and arcs are refused later. */
export function reportUnknown(root: XmlElement, document: SnoopyDocument): Problem[] {
  const known = knownAttributes(document);
  for (const [className, members] of [...document.nodes, ...document.edges, ...document.metadataByClass]) {
    if (DESCRIPTIVE.test(className)) continue;
    const attributes = known.get(className);
    for (const member of members) {
      if (attributes) checkMember(document, member, attributes, className);
      else document.lose(member, "These classes are unknown, and were ignored", `"${className}"`);
    }
  }
  return unreadParts(root, SNOOPY_WORDS);
}
