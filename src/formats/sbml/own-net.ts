import { gzipSync } from "fflate";
import { lossOf } from "../../engine/convert/losses.ts";
import { withMainValues } from "../../engine/convert/main-values.ts";
import { arcKey } from "../../engine/edit/element.ts";
import { mergeEdits } from "../../engine/edit/merge-edits.ts";
import { patched } from "../../engine/edit/update.ts";
import { alike } from "../../engine/net/alike.ts";
import { meaningOf } from "../../engine/net/meaning.ts";
import { type Description, type Net, namesOf } from "../../engine/net/net.ts";
import type { Values } from "../../engine/net/values.ts";
import { InputError, warning } from "../../engine/problem.ts";
import type { ModelFile, Written } from "../model-file.ts";
import { netSchema } from "../schema/net.ts";
import { unpack } from "../unpack.ts";
import { child, parseXml, warningAt, type XmlElement } from "../xml.ts";
import { tag, writeElement } from "../xml-writer.ts";
import { OWN_NAMESPACE, withoutBlanks } from "./markup.ts";
import { translateSbml } from "./translate.ts";
import { writeSbml } from "./write.ts";
import type { Described } from "./write-marks.ts";

// An export carries its net in an annotation. That is never trusted: a net is taken only if its own export would mean
// what the file now says.

const LISTS = ["places", "transitions", "constants", "observers", "functions", "constraints"] as const;
const ONLY_FOR_US =
  "Petribook reads the whole net back from an annotation. What is listed here is lost to other tools.";
const CHANGED =
  "Petribook wrote this file, but it no longer matches the net in its annotation. It is read as any other SBML, without the net's own kinds of node and its layout";

const elementsOf = (net: Net): Described[] => LISTS.flatMap((list): readonly Described[] => net[list] ?? []);

/** SBML for other tools, from which we read the net as it is. */
export function exportSbml(drawn: Net, values: Values = {}): Written {
  // The value of one instance of a coloured place has no place in the net.
  const names = new Set(namesOf([...drawn.constants, ...drawn.places]));
  const fits = !drawn.colours || (values.overrides ?? []).every(({ name }) => names.has(name));
  const annotation = fits
    ? writeElement(tag("net", { xmlns: OWN_NAMESPACE }, packed(withMainValues(drawn, values).net)))
    : undefined;
  const { text, losses } = writeSbml(drawn, values, { asImported: true, annotation });
  return { text, losses: fits && losses.length > 0 ? [...losses, warning(ONLY_FOR_US)] : losses };
}

/** JSON, gzipped, in base 64, which no tool's way of writing XML can disturb. */
function packed(net: Net): string {
  const bytes = gzipSync(new TextEncoder().encode(JSON.stringify(net)), { mtime: 0 });
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

function unpacked(text: string): Net | undefined {
  try {
    const bytes = unpack(Uint8Array.from(atob(text), (character) => character.charCodeAt(0)));
    return netSchema.parse(JSON.parse(new TextDecoder().decode(bytes)));
  } catch {
    return undefined;
  }
}

/** `plain` is the file as any other SBML is read. */
export function withOwnNet(root: XmlElement, plain: ModelFile): ModelFile {
  const stored = child(root, "model", "annotation")?.children.find(({ namespace }) => namespace === OWN_NAMESPACE);
  if (!stored) return plain;
  const own = unpacked(stored.text);
  try {
    const restored = own && restore(own, plain);
    if (restored) return restored;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return { ...plain, losses: [warningAt(stored, CHANGED), ...plain.losses] };
}

const reread = (net: Net): ModelFile => translateSbml(parseXml(writeSbml(net, {}, { asImported: true }).text)).file;

/** Whatever the order of the elements, and to the 15 digits that libSBML writes. */
function meaningText(net: Net): string {
  const meaning = meaningOf(net, {});
  const parts = [
    ...elementsOf(meaning),
    ...meaning.arcs.filter(({ kind }) => kind !== "modifier"),
    meaning.amountUnit?.molecules ?? 0,
  ];
  const rounded = (text: string) =>
    text.replace(/(?<![\w.])[\d.]{16,}(e[+-]?\d+)?/g, (digits) => `${Number(Number(digits).toPrecision(15))}`);
  return parts
    .map((part) => rounded(JSON.stringify(part)))
    .sort()
    .join("\n");
}

function restore(own: Net, plain: ModelFile): ModelFile | undefined {
  const [base, now] = [reread(own), meaningText(plain.net)];
  const isUnchanged = meaningText(base.net) === now;
  if (!isUnchanged && own.colours) return undefined;
  const net = isUnchanged ? own : merged(base.net, own, plain.net);
  if (!isUnchanged && meaningText(reread(net).net) !== now) return undefined;
  const usual = new Set(base.losses.map(({ message }) => message));
  const described = withNewDescriptions(base.net, net, plain.net);
  return {
    net: described.net,
    losses: [...plain.losses.filter(({ message }) => !usual.has(message)), ...described.losses],
  };
}

/** Our net with the changes that have made `changed` of `base`. What a file does not show of an element stays. */
function merged(base: Net, own: Net, changed: Net): Net {
  const { net } = mergeEdits(base, own, changed);
  const keeping = <T extends object>(
    now: readonly T[],
    before: readonly T[],
    keyOf: (item: T) => string,
    kept: (item: T, old?: T) => Partial<T>,
  ) => {
    const known = new Map(before.map((item) => [keyOf(item), item]));
    return now.map((item) => patched(item, kept(item, known.get(keyOf(item)))));
  };
  const name = (item: Described) => item.name;
  return patched(net, {
    places: keeping(net.places, own.places, name, (_, old) => ({ graphics: old?.graphics })),
    transitions: keeping(net.transitions, own.transitions, name, ({ rates }, old) => ({
      graphics: old?.graphics,
      rates: [rates[0], ...(old?.rates.slice(1) ?? [])],
    })),
    constants: keeping(net.constants, own.constants, name, ({ values }, old) => ({
      values: [values[0], ...(old?.values.slice(1) ?? [])],
    })),
    arcs: keeping(net.arcs, own.arcs, arcKey, (_, old) => ({ graphic: old?.graphic })),
    description: own.description,
    subnets: own.subnets,
    notes: own.notes,
  });
}

/** Names, units, notes and annotations that another tool has changed. */
function withNewDescriptions(base: Net, own: Net, changed: Net): ModelFile {
  const [before, after] = [base, changed].map(
    (net) => new Map(elementsOf(net).map(({ name, description }) => [name, description])),
  );
  function updated<T extends Described>(element: T, old: Description = {}, now: Description = {}): T {
    const fields = (Object.keys({ ...old, ...now }) as (keyof Description)[]).filter((key) => old[key] !== now[key]);
    const changes = Object.fromEntries(fields.map((key) => [key, now[key]]));
    return fields.length > 0
      ? { ...element, description: withoutBlanks({ ...element.description, ...changes }) }
      : element;
  }
  const lists = LISTS.filter((list) => own[list]).map((list) => [
    list,
    own[list]?.map((element) => updated(element, before.get(element.name), after.get(element.name))),
  ]);
  const names = new Set(namesOf(elementsOf(own)));
  const remarks = ({ notes, annotation }: Description = {}) => [notes, annotation].map(Boolean);
  const homeless = [...after.keys()].filter(
    (name) => !names.has(name) && !alike(remarks(before.get(name)), remarks(after.get(name))),
  );
  const net = { ...updated(own, base.description, changed.description), ...Object.fromEntries(lists) };
  return {
    net: base.name === changed.name ? net : { ...net, name: changed.name },
    losses: lossOf("The net has no element for these, so their new notes and annotations are lost", homeless),
  };
}
