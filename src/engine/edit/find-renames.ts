import type { Net } from "../net/net.ts";
import type { Rename } from "./change.ts";
import { mapFormulas, namesIn, replaceNames } from "./formulas.ts";
import { listOf } from "./update.ts";

const TYPES = ["place", "transition", "constant", "function", "observer", "constraint"] as const;

const UNSAID = ["name", "comment", "description", "graphics"];

type Link = readonly [how: string, other: string];

/** Something whose name only one of the two nets has. Its texts have `?` for every such name. */
interface Stranger {
  readonly name: string;
  readonly type: string;
  /** All that its declaration says but its name. */
  readonly definition: string;
  /** Its neighbours in its list. */
  readonly position: string;
  /** A node's arcs; of anything else, who uses it and what it uses. */
  readonly links: readonly Link[];
}

const namesOf = (net: Net) => new Set(TYPES.flatMap((type) => listOf(net, type).map(({ name }) => name)));

const linkText = ({ links }: Stranger, nameOf: (name: string) => string) =>
  [...new Set(links.map(([how, other]) => `${how} ${nameOf(other)}`))].sort().join();

function linksAmong(net: Net, names: ReadonlySet<string>): Map<string, Link[]> {
  const links = new Map([...names].map((name): [string, Link[]] => [name, []]));
  const nodes = new Set([...net.places, ...net.transitions].map(({ name }) => name));
  for (const { kind, place, transition } of net.arcs) {
    links.get(place)?.push([kind, transition]);
    links.get(transition)?.push([kind, place]);
  }
  mapFormulas(net, (text, { subject, locals }) => {
    const user = subject.type === "arc" ? subject.transition : subject.name;
    for (const used of namesIn(text).filter((name) => !locals?.includes(name))) {
      if (!nodes.has(used)) links.get(used)?.push(["used by", user]);
      if (subject.type === "observer" || subject.type === "constraint") links.get(user)?.push(["uses", used]);
    }
    return text;
  });
  return links;
}

function strangersIn(net: Net, changed: ReadonlySet<string>, masked: (name: string) => string): Stranger[] {
  const links = linksAmong(net, changed);
  const blurred = mapFormulas(net, (text) => replaceNames(text, ({ name }) => masked(name)).replace(/\s/g, ""));
  return TYPES.flatMap((type) =>
    listOf(blurred, type).flatMap((item, i, list) => {
      if (!changed.has(item.name)) return [];
      const said = Object.entries({ ...item, ...("event" in item && item.event) }).filter(
        ([key]) => !UNSAID.includes(key),
      );
      const definition = String(said.filter(([, value]) => value).sort());
      const position = [list[i - 1], list[i + 1]].map((other) => other && masked(other.name)).join();
      return [{ name: item.name, type, definition, position, links: links.get(item.name) ?? [] }];
    }),
  );
}

/** Pairs, in their order, those that have the same key, if both nets have as many of them. */
function paired(gone: Stranger[], fresh: Stranger[], keyOf: (each: Stranger) => string): [Stranger, Stranger][] {
  const groups = new Map<string, [Stranger[], Stranger[]]>();
  for (const [side, list] of [gone, fresh].entries()) {
    for (const each of list) {
      const key = `${each.type} ${keyOf(each)}`;
      const group = groups.get(key) ?? [[], []];
      group[side].push(each);
      groups.set(key, group);
    }
  }
  return [...groups.values()].flatMap(([old, now]) =>
    old.length === now.length ? old.map((each, i): [Stranger, Stranger] => [each, now[i]]) : [],
  );
}

function renamedElements(before: Net, after: Net): Rename[] {
  const [had, has] = [namesOf(before), namesOf(after)];
  const changed = new Set([...had, ...has].filter((name) => had.has(name) !== has.has(name)));
  if (![...changed].some((name) => had.has(name)) || ![...changed].some((name) => has.has(name))) return [];
  const masked = (name: string) => (changed.has(name) ? "?" : name);
  const [gone, fresh] = [before, after].map((net) => strangersIn(net, changed, masked));
  const alike = paired(gone, fresh, (each) => `${each.definition} ${linkText(each, masked)}`);
  const newNames = new Map(alike.map(([old, now]) => [old.name, now.name]));
  // Links among strangers prove nothing until all of them match: another net may have been pasted in.
  const newName = (name: string) => newNames.get(name) ?? name;
  const allMatch = alike.every(([old, now]) => linkText(old, newName) === linkText(now, newName));
  const isAnchored = (each: Stranger) => !linkText(each, masked).includes("?");
  const known = alike.filter(([old]) => allMatch || isAnchored(old));
  const taken = new Set(known.flat());
  const inPlace = paired(gone, fresh, ({ position }) => position).filter(([old, now]) => {
    if (taken.has(old) || taken.has(now) || old.position.includes("?")) return false;
    const keepsLinks = old.links.length > 0 && isAnchored(old) && linkText(old, masked) === linkText(now, masked);
    return keepsLinks || old.definition === now.definition;
  });
  return [...known, ...inPlace].map(([old, now]) => ({ type: "name", from: old.name, to: now.name }));
}

/** A set is its position, since that is where its entries stand. */
function renamedSets(type: "valueSet" | "rateSet", before: Net, after: Net): Rename[] {
  const [old, now] = [before[`${type}s`], after[`${type}s`]];
  if (old.length !== now.length) return [];
  return old.flatMap((from, i) => (now.includes(from) || old.includes(now[i]) ? [] : [{ type, from, to: now[i] }]));
}

/** A group is its constants. */
function renamedGroups(before: Net, after: Net, renames: readonly Rename[]): Rename[] {
  const groupOf = new Map(after.constants.map(({ name, group }) => [name, group]));
  for (const { from, to } of renames) groupOf.set(from, groupOf.get(to) ?? "");
  const [had, has] = [before, after].map((net) => new Set(net.constants.map(({ group }) => group)));
  const moves = before.constants.flatMap(({ name, group }) => {
    const to = groupOf.get(name);
    return to && !has.has(group) && !had.has(to) ? [{ type: "group", from: group, to } as const] : [];
  });
  const distinct = [...new Map(moves.map((move) => [JSON.stringify(move), move])).values()];
  return distinct.filter(
    (move) => distinct.filter(({ from, to }) => from === move.from || to === move.to).length === 1,
  );
}

/**
 * What is the same in two nets but for its name. That takes two of three: the same definition, the same links, and
 * the same place in its list. Anything less is one thing deleted and another added.
 */
export function findRenames(before: Net, after: Net): Rename[] {
  const elements = renamedElements(before, after);
  return [
    ...elements,
    ...renamedSets("valueSet", before, after),
    ...renamedSets("rateSet", before, after),
    ...renamedGroups(before, after, elements),
  ];
}
