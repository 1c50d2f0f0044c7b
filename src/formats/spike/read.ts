import type { Change } from "../../engine/experiment/spec.ts";
import type { Definition } from "../../engine/net/define.ts";
import { type Net, namesOf } from "../../engine/net/net.ts";
import type { Override, Values } from "../../engine/net/values.ts";
import { InputError, type Problem } from "../../engine/problem.ts";
import type { SolverSettings } from "../../engine/spec/settings.ts";
import { didYouMean } from "../../engine/suggest.ts";
import type { Bundle } from "../bundle.ts";
import { readLoosely } from "../files.ts";
import { inFile, withinFile } from "../petab/rows.ts";
import { readModel } from "../read.ts";
import { warningAt } from "../xml.ts";
import { branchesOf, Node } from "./node.ts";
import { parseConfiguration } from "./parse.ts";
import { settingsOf, type Warn } from "./solver.ts";
import { isPlace, type Protocol, protocolOf } from "./steps.ts";

/** No names means all of that type. Without `folded`, that is both the coloured nodes and their instances. */
export interface Choice {
  readonly type: "place" | "transition" | "observer";
  readonly names: readonly string[];
  readonly folded?: boolean;
}

export interface Export {
  readonly file: string;
  readonly separator: string;
  readonly choices: readonly Choice[];
}

/** One simulation, with one choice made at each branching. */
export interface Branch extends Pick<Protocol, "observed"> {
  readonly name: string;
  /** The labels of the blocks that were chosen for the model, and the type. */
  readonly modelLabel: string;
  readonly type: string;
  readonly net: Net;
  readonly values: Values;
  readonly definitions: readonly Definition[];
  readonly changes: readonly Change[];
  readonly settings: Partial<SolverSettings>;
  readonly exports: readonly Export[];
  readonly writesRuns: boolean;
  readonly writesMean: boolean;
}

const TYPES = new Map<string, Choice["type"]>([
  ["places", "place"],
  ["transitions", "transition"],
  ["observers", "observer"],
]);
const MOST_CHANGES = 2_000_000;

function valuesOf(model: Node | undefined, net: Net, warn: Warn) {
  const [overrides, definitions, multisets]: [Override[], Definition[], Definition[]] = [[], [], []];
  const sets = new Map<string, string>();
  const groups = new Set(net.constants.map(({ group }) => group));
  function choose(chosen: Node, among: Iterable<string>): void {
    const { text } = chosen;
    if (!net.valueSets.includes(text))
      throw chosen.fault(`The model has no value set ${text}.${didYouMean(text, net.valueSets)}`);
    for (const group of among) sets.set(group, text);
  }
  function set(node: Node, what: "constant" | "place"): void {
    const name = node.entry.key;
    const names = namesOf(what === "place" ? net.places : net.constants);
    if (!names.includes(name) && !(what === "place" && isPlace(net, name)))
      warn(node, `The model has no ${what} ${name}, so this entry changes nothing.${didYouMean(name, names)}`);
    else if (node.scalar().number !== undefined) overrides.push({ name, value: node.number });
    else
      (what === "place" && net.colours && names.includes(name) ? multisets : definitions).push({
        name,
        formula: node.text,
      });
  }
  const constants = model?.all("constants").flatMap(({ children }) => children) ?? [];
  for (const node of constants) if (node.entry.key === "valueset") choose(node, groups);
  for (const group of constants.filter(({ entry }) => entry.key !== "valueset")) {
    const { key, value } = group.entry;
    for (const node of value.kind === "block" ? group.children : [group]) {
      if (node.entry.key !== "valueset") set(node, "constant");
      else if (groups.has(key)) choose(node, [key]);
      else throw group.fault(`The model has no group of constants ${key}.${didYouMean(key, groups)}`);
    }
  }
  for (const node of model?.all("places").flatMap(({ children }) => children) ?? []) set(node, "place");
  for (const other of model?.children.filter(
    ({ entry }) => entry.value.kind === "block" && !["constants", "places"].includes(entry.key),
  ) ?? [])
    warn(other, `The block ${other.entry.key} of the model changes nothing.`);
  const valueSets = [...sets].filter(([, set]) => set !== net.valueSets[0]).map(([group, set]) => ({ group, set }));
  const values = { ...(valueSets.length > 0 && { valueSets }), ...(overrides.length > 0 && { overrides }) };
  const modelLabel = [...(model ? [model] : []), ...constants].flatMap(({ entry }) => entry.labels).join("_");
  return { values, definitions, multisets, modelLabel };
}

function exportsOf(node: Node, warn: Warn): Export[] {
  const choices = node.children.flatMap((child): Choice[] => {
    const { key, labels, value } = child.entry;
    const type = TYPES.get(key);
    if (!type && key !== "csv" && value.kind === "block") warn(child, `Only CSV is exported, and not ${key}.`);
    if (!type) return [];
    if (value.kind !== "list") throw child.fault(`${key} must be a list, such as [] for all`);
    const names = value.terms.map((term) => (term.kind === "op" ? child.evaluate(term) : term).text);
    return [{ type, names, folded: labels[0] === undefined ? undefined : labels[0] === "c" }];
  });
  return node.all("csv").map((csv) => {
    const file = csv.get("file");
    if (!file) throw csv.fault("This export needs a file");
    return { file: file.text, separator: csv.get("sep")?.text.replace("\\t", "\t") || ";", choices };
  });
}

/** Reads a configuration of Spike, with the model that it imports. */
export function readSpike({ text, path, files }: Bundle): { branches: Branch[]; losses: Problem[] } {
  const losses = new Map<string, Problem>();
  const warn: Warn = ({ entry }, message) => losses.set(message, losses.get(message) ?? warningAt(entry.at, message));
  const nets = new Map<string, Net>();
  const cached = (key: string, make: () => Net) => nets.get(key) ?? (nets.set(key, make()).get(key) as Net);
  let changeCount = 0;

  function modelAt(from: Node): Net {
    const [file] = readLoosely(files, [from.text], path, (message) => warn(from, message)).values();
    const model = withinFile(file.path, () => readModel(file.bytes, file.path, files));
    for (const loss of model.losses) warn(from, inFile(file.path, loss).message);
    return model.net;
  }

  const branches = branchesOf(parseConfiguration(text)).flatMap((value) => {
    const root = new Node({ kind: "entry", key: "", labels: [], value, at: { line: 1, column: 1 } }, new Map());
    const from = root.get("import")?.get("from");
    if (!from) throw new InputError('The configuration names no model. It needs import: { from: "FILE"; }');
    const drawn = cached(from.text, () => modelAt(from));
    root.implied.set("import.name", drawn.name);
    for (const log of root.all("log")) warn(log, "What the log block lists is not printed.");
    return root.all("configuration").flatMap((configuration) => {
      const { multisets, ...chosen } = valuesOf(configuration.get("model"), drawn, warn);
      return configuration.all("simulation").map((simulation): Branch => {
        const { complete, ...solver } = settingsOf(simulation, warn);
        const onStep = simulation.get("onStep");
        const {
          changes = [],
          constants = [],
          observed = new Map(),
        } = onStep && onStep.text !== "disabled" ? protocolOf(onStep, drawn, complete, warn) : {};
        changeCount += changes.length;
        if (changeCount > MOST_CHANGES) throw simulation.fault("Over all branches, onStep has too many statements");
        const net = cached(JSON.stringify([from.text, multisets, constants]), () => ({
          ...drawn,
          places: drawn.places.map((place) => ({
            ...place,
            marking: multisets.findLast(({ name }) => name === place.name)?.formula ?? place.marking,
          })),
          constants: [
            ...drawn.constants,
            ...constants.map((name) => ({ name, type: "double", group: "onStep", values: ["0"] }) as const),
          ],
        }));
        const exports = simulation.all("export").flatMap((node) => exportsOf(node, warn));
        const [name = drawn.name, type = ""] = [simulation.get("name")?.text, simulation.get("type")?.text];
        return { ...chosen, ...solver, name, type, net, changes, observed, exports };
      });
    });
  });
  if (branches.length === 0) throw new InputError("The configuration has no simulation");
  return { branches, losses: [...losses.values()] };
}
