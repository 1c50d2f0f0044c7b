import { mapFormulas, replaceNames } from "../../engine/edit/formulas.ts";
import { type Expr, number, refsOf } from "../../engine/expr/expr.ts";
import type { Override } from "../../engine/net/values.ts";
import { decodeText } from "../decode.ts";
import type { Files } from "../files.ts";
import { inFile, withinFile } from "../petab/rows.ts";
import { readNumber } from "../sbml/mathml.ts";
import { translateSbml } from "../sbml/read.ts";
import { child, errorAt, parseXml, requiredAttribute, type XmlElement } from "../xml.ts";
import { type Document, idOf, membersOf, type Table, textOf } from "./document.ts";
import { calculated } from "./math.ts";
import {
  idAt,
  type Quantity,
  quantityAt,
  readingOf,
  settableName,
  type Translated,
  timeNameIn,
  VALUE_ATTRIBUTES,
  valueAtStart,
} from "./quantities.ts";
import { edited, select, withChildren } from "./xpath.ts";

/** A change of a value leaves the net as it is. One that `isWeak` only sets an attribute, which formulas of the model outrank. */
type Setting = Quantity & { readonly value: number; readonly isWeak: boolean };

interface Changed {
  readonly root: XmlElement;
  readonly path: string;
  readonly settings: readonly Setting[];
}

export interface Model extends Changed, Translated {
  readonly id: string;
  readonly overrides: readonly Override[];
}

export interface ModelContext {
  readonly document: Document;
  readonly files: Files;
  readonly sources: ReadonlyMap<string, { readonly path: string; readonly bytes: Uint8Array }>;
  /** Some run may begin at another time than 0. */
  readonly movesClock: boolean;
  /** The value of a variable that points into the SED-ML file. */
  readonly ownValue: (variable: XmlElement) => Expr | undefined;
}

export const isSbml = (model: XmlElement): boolean => /sbml/i.test(textOf(model, "language") ?? "sbml");

/** Tools leave new elements in SED-ML's namespace, or in that of another level. */
function adopted(element: XmlElement, namespace: string): XmlElement {
  if (!/^$|sed-ml|sbml\/level\d(\/version\d(\/core)?)?$/.test(element.namespace)) return element;
  return { ...withChildren(element, (inner) => [adopted(inner, namespace)]), namespace };
}

function withXml(model: Changed, change: XmlElement, value: string): Changed {
  const target = select(model.root, requiredAttribute(change, "target"), change);
  const { attribute } = target;
  const added = (child(change, "newXML")?.children ?? []).map((each) => adopted(each, model.root.namespace));
  const isEdit = change.name === "changeAttribute" || change.name === "computeChange";
  if (attribute ? !isEdit && change.name !== "removeXML" : isEdit)
    throw errorAt(change, `the target of <${change.name}> must be ${attribute ? "an element" : "an attribute"}`);
  const [root, second] = edited(model.root, target, (element) => {
    if (change.name === "addXML")
      return [
        {
          ...element,
          children: [...element.children, ...added],
          content: [...element.content, ...added],
          source: undefined,
        },
      ];
    if (!attribute) return added;
    const attributes = new Map(element.attributes).set(attribute, value);
    if (!isEdit) attributes.delete(attribute);
    return [{ ...element, attributes, source: undefined }];
  });
  if (!root || second) throw errorAt(change, "it leaves no model");
  // What was set before goes with the element or the attribute that held it.
  const replaces = attribute ? VALUE_ATTRIBUTES.has(attribute) : change.name !== "addXML";
  const below = (trail: readonly XmlElement[]): string[] => [
    idAt(trail),
    ...(attribute ? [] : trail[trail.length - 1].children.flatMap((inner) => below([...trail, inner]))),
  ];
  const gone = new Set(replaces ? target.trails.flatMap(below) : []);
  return { ...model, root, settings: model.settings.filter(({ id }) => !gone.has(id)) };
}

function withClock(translated: Translated): Translated {
  const { net, translator } = translated;
  const [time, clock] = [timeNameIn(net), translator.names.fresh("clock_offset")];
  let isRead = false;
  const shifted = mapFormulas(net, (text, { locals }) =>
    replaceNames(text, ({ name, called }) => {
      if (name !== time || called || locals?.includes(name)) return undefined;
      isRead = true;
      return `(${time} + ${clock})`;
    }),
  );
  const constant = { name: clock, type: "double", group: "clock", values: ["0"] } as const;
  return isRead
    ? { ...translated, clock, net: { ...shifted, constants: [...shifted.constants, constant] } }
    : translated;
}

/** The models of a document. Those that differ in values only share a net. */
export function modelsOf({ document, files, sources, movesClock, ownValue }: ModelContext): Table<Model> {
  const roots = new Map<string, XmlElement>();
  const nets = new Map<XmlElement, Translated>();

  function translated({ root, path }: Changed, at: XmlElement): Translated {
    const known = nets.get(root);
    if (known) return known;
    const { file, translator } = withinFile(path, () => translateSbml(root, undefined, files, path));
    for (const loss of file.losses) document.warn(at, inFile(path, loss).message);
    if (movesClock && [...translator.model.initialAssignments.values()].some(({ expr }) => refsOf(expr).length > 0))
      document.warn(at, `The initial assignments of ${path} see the time 0, whenever a simulation begins.`);
    const plain = { root, net: file.net, translator };
    return nets.set(root, movesClock ? withClock(plain) : plain).get(root) as Translated;
  }

  function finished(model: Changed, at: XmlElement): Model {
    const own = translated(model, at);
    const { initialAssignments, assignmentRules } = own.translator.model;
    const overrides = new Map<string, Override>();
    for (const setting of model.settings) {
      const { id, value, isWeak } = setting;
      if (isWeak && (initialAssignments.has(id) || assignmentRules.has(id)))
        document.warn(at, `The new value of ${id} has no effect, since a formula of the model gives its value.`);
      else overrides.set(id, { name: settableName(own, setting), value });
    }
    return { ...model, ...own, id: idOf(at), overrides: [...overrides.values()] };
  }

  function changed(model: Changed, change: XmlElement, at: XmlElement): Changed {
    if (["addXML", "changeXML", "removeXML"].includes(change.name)) return withXml(model, change, "");
    if (change.name !== "changeAttribute" && change.name !== "computeChange")
      throw errorAt(change, `<${change.name}> is not a change of a model`);
    function read(variable: XmlElement): Expr {
      const given = ownValue(variable);
      if (given) return given;
      const id = textOf(variable, "modelReference") ?? idOf(at);
      const other = id === idOf(at) ? finished(model, at) : models.get(id, variable);
      return number(valueAtStart(other.net, other.overrides, readingOf(other, variable)));
    }
    const computed = change.name === "computeChange" ? calculated(change, read) : undefined;
    const text =
      computed?.kind === "number"
        ? String(computed.value).replace("Infinity", "INF")
        : requiredAttribute(change, "newValue");
    const { attribute, trails } = select(model.root, requiredAttribute(change, "target"), change);
    if (attribute && (!VALUE_ATTRIBUTES.has(attribute) || trails.length > 1)) return withXml(model, change, text);
    const value = readNumber(text, change);
    if (!Number.isFinite(value) || (value < 0 && attribute?.startsWith("initial"))) return withXml(model, change, text);
    return {
      ...model,
      settings: [...model.settings, { ...quantityAt(model.root, change), value, isWeak: attribute !== undefined }],
    };
  }

  function sourceOf(element: XmlElement): Changed {
    if (!isSbml(element))
      throw errorAt(element, `its language is ${textOf(element, "language")}, and only SBML is read`);
    const source = requiredAttribute(element, "source").trim();
    const file = sources.get(source);
    if (!file) return models.get(source.replace(/^#/, ""), element);
    const { path, bytes } = file;
    const root = roots.get(path) ?? withinFile(path, () => parseXml(decodeText(bytes)));
    if (root.name !== "sbml") throw errorAt(element, `${path} is not SBML: its root element is <${root.name}>`);
    roots.set(path, root);
    return { root, path, settings: [] };
  }

  const models: Table<Model> = document.table("listOfModels", "model", (element) =>
    finished(
      membersOf(element, "listOfChanges").reduce((model, change) => changed(model, change, element), sourceOf(element)),
      element,
    ),
  );
  return models;
}
