import { alike } from "../net/alike.ts";
import type { Arc, BySet, Net } from "../net/net.ts";
import { describeSubject, type Problem, type Subject, warning } from "../problem.ts";
import type { Outcome, Rename } from "./change.ts";
import { arcElement, arcKey } from "./element.ts";
import { findRenames } from "./find-renames.ts";
import { mapFormulas, replaceNames } from "./formulas.ts";
import { DECLARED_TYPES, isColourType, listOf, patched, present, withList } from "./update.ts";

/** The net as it was, as it is after edits in the drawing or the tables, and as the text has it. */
type Versions<T> = readonly [base: T, edited: T, typed: T];

const DRAWING = new Set(["graphic", "graphics"]);
const same = (a: unknown, b: unknown) => alike(a, b, DRAWING);
const each = <T, U>([base, edited, typed]: Versions<T>, change: (version: T) => U): Versions<U> => [
  change(base),
  change(edited),
  change(typed),
];

function withRenames(net: Net, renames: readonly Rename[]): Net {
  const renamer = (type: Rename["type"]) => {
    const names = new Map(renames.filter((rename) => rename.type === type).map(({ from, to }) => [from, to]));
    return (name: string) => names.get(name) ?? name;
  };
  const [nameOf, groupOf] = [renamer("name"), renamer("group")];
  let result = mapFormulas(net, (text, { locals }) =>
    replaceNames(text, ({ name }) => (locals?.includes(name) ? name : nameOf(name))),
  );
  for (const type of DECLARED_TYPES.filter((type) => !isColourType(type))) {
    const list = listOf(result, type).map((item) => ({ ...item, name: nameOf(item.name) }));
    result = withList(result, type, list);
  }
  return patched(result, {
    constants: result.constants.map((constant) => ({ ...constant, group: groupOf(constant.group) })),
    arcs: result.arcs.map((arc) => ({ ...arc, place: nameOf(arc.place), transition: nameOf(arc.transition) })),
    valueSets: net.valueSets.map(renamer("valueSet")),
    rateSets: net.rateSets.map(renamer("rateSet")),
    defaultColumns: net.defaultColumns?.map(nameOf),
  });
}

/** Gives all three the names that either side has changed. The text's win, and none is given twice. */
function withCommonNames([base, edited, typed]: Versions<Net>): Versions<Net> {
  const freeIn = (net: Net) => (rename: Rename) =>
    !DECLARED_TYPES.some((type) => rename.type === "name" && listOf(net, type).some(({ name }) => name === rename.to));
  const inEdits = findRenames(base, edited).filter(freeIn(typed));
  const [start, text] = [withRenames(base, inEdits), withRenames(typed, inEdits)];
  const inText = findRenames(start, text).filter(freeIn(edited));
  return [withRenames(start, inText), withRenames(edited, inText), text];
}

/** Entries go by position, so all three get the sets that remain. */
function withCommonSets(nets: Versions<Net>): Versions<Net> {
  const remaining = ([base, edited, typed]: Versions<readonly string[]>) =>
    [...new Set([...typed, ...edited])].filter(
      (set, i) => i === 0 || !base.includes(set) || (edited.includes(set) && typed.includes(set)),
    );
  const valueSets = remaining(each(nets, (net) => net.valueSets));
  const rateSets = remaining(each(nets, (net) => net.rateSets));
  const moved = (entries: BySet, from: readonly string[], to: readonly string[]) => {
    const all = to.map((set, i) => entries[i && from.indexOf(set)] ?? "");
    return all.slice(0, Math.max(1, all.findLastIndex(Boolean) + 1));
  };
  return each(nets, (net) => ({
    ...net,
    valueSets,
    rateSets,
    constants: net.constants.map((item) => ({ ...item, values: moved(item.values, net.valueSets, valueSets) })),
    transitions: net.transitions.map((item) => ({ ...item, rates: moved(item.rates, net.rateSets, rateSets) })),
  }));
}

class Merger {
  private readonly overruled = new Set<string>();

  get log(): Problem[] {
    return [...this.overruled].map((what) =>
      warning(`The text has overruled an edit of ${what}, made while it was not applied.`),
    );
  }

  private value<T>([base, edited, typed]: Versions<T>, what: string): T {
    if (same(base, typed)) return edited;
    if (!same(base, edited) && !same(edited, typed)) this.overruled.add(what);
    return typed;
  }

  private item<T extends object>(items: Versions<T | undefined>, what: string): T | undefined {
    const [base, edited, typed] = items;
    if (!base || !edited || !typed) return this.value(items, what);
    const keys = Object.keys({ ...edited, ...typed }).filter((key) => !DRAWING.has(key)) as (keyof T)[];
    const merged = keys.map((key) => {
      const values = [base[key], edited[key], typed[key]] as const;
      if (key !== "event" && key !== "description") return [key, this.value(values, what)];
      return [
        key,
        present(
          this.item(
            each(values, (value) => value ?? {}),
            what,
          ) ?? {},
        ),
      ];
    });
    return patched(typed, Object.fromEntries(merged));
  }

  private list<T extends object>(lists: Versions<readonly T[]>, subjectOf: (item: T) => Subject): T[] {
    const maps = each(lists, (list) => new Map(list.map((item) => [describeSubject(subjectOf(item)), item])));
    const keys = [...new Set([...maps[2].keys(), ...maps[1].keys()])];
    return keys.flatMap(
      (what) =>
        this.item(
          each(maps, (map) => map.get(what)),
          what,
        ) ?? [],
    );
  }

  /** A node that was deleted, but that the text changes or connects, comes back whole: as if the text had added it. */
  private withoutRevived([base, edited, typed]: Versions<Net>): Net {
    const baseArcs = new Map(base.arcs.map((arc) => [arcKey(arc), arc]));
    const typedArcs = typed.arcs.filter((arc) => !same(arc, baseArcs.get(arcKey(arc))));
    let result = base;
    for (const type of ["place", "transition"] as const) {
      const kept = new Set(listOf(edited, type).map(({ name }) => name));
      for (const node of listOf(base, type).filter(({ name }) => !kept.has(name))) {
        const now = listOf(typed, type).find(({ name }) => name === node.name);
        if (!now || (same(now, node) && !typedArcs.some((arc) => arc[type] === node.name))) continue;
        this.overruled.add(describeSubject({ type, name: node.name }));
        const others = listOf(result, type).filter((other) => other !== node);
        result = { ...withList(result, type, others), arcs: result.arcs.filter((arc) => arc[type] !== node.name) };
      }
    }
    return result;
  }

  net(versions: Versions<Net>): Net {
    const [, edited, typed] = versions;
    const nets = [this.withoutRevived(versions), edited, typed] as const;
    const own = <Key extends keyof Net>(key: Key) =>
      this.value(
        each(nets, (net) => net[key]),
        "the net",
      );
    let net = patched(typed, {
      name: own("name"),
      comment: own("comment"),
      defaultColumns: own("defaultColumns"),
      colours: this.value(
        each(nets, ({ colours }) => !!colours),
        "the net",
      )
        ? (typed.colours ?? edited.colours)
        : undefined,
    });
    for (const type of DECLARED_TYPES) {
      const lists = each(nets, (version) => listOf(version, type));
      net = withList(
        net,
        type,
        this.list(lists, ({ name }) => ({ type, name })),
      );
    }
    const nodes = new Set([...net.places, ...net.transitions].map(({ name }) => name));
    const arcs = this.list<Arc>(
      each(nets, (version) => version.arcs),
      arcElement,
    ).filter((arc) => {
      const hasEnds = nodes.has(arc.place) && nodes.has(arc.transition);
      if (!hasEnds && !typed.arcs.includes(arc)) this.overruled.add(describeSubject(arcElement(arc)));
      return hasEnds;
    });
    return { ...net, arcs };
  }
}

/**
 * The net that was `typed` over `base`, with the changes that have meanwhile made `edited` of that. Where both
 * change the same property the text wins, and the log says so. The drawing is not merged.
 */
export function mergeEdits(base: Net, edited: Net, typed: Net): Outcome {
  const merger = new Merger();
  return { net: merger.net(withCommonSets(withCommonNames([base, edited, typed]))), log: merger.log };
}
