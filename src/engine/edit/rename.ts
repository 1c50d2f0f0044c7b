import type { Net } from "../net/net.ts";
import type { Values } from "../net/values.ts";
import { describeSubject, InputError } from "../problem.ts";
import type { Rename } from "./change.ts";
import { type FormulaSite, mapFormulas, type NameUse, namedColours, replaceNames } from "./formulas.ts";
import { requireFreeName } from "./names.ts";
import { DECLARED_TYPES, type DeclaredType, isColourType, listOf, patched, update } from "./update.ts";

export function renameInFormula(text: string, from: string, to: string): string {
  return replaceNames(text, ({ name }) => (name === from ? to : undefined));
}

/** Tells a use of this declaration from a parameter, a colour or a built-in function that has the same name. */
function refersTo(net: Net, type: DeclaredType, name: string): (use: NameUse, site: FormulaSite) => boolean {
  const rivals = DECLARED_TYPES.filter((other) => isColourType(other) !== isColourType(type));
  const shared =
    rivals.some((other) => listOf(net, other).some((item) => item.name === name)) ||
    (!isColourType(type) && namedColours(net).includes(name));
  const callable = type === "function" || type === "colourFunction";
  return (use, site) =>
    use.name === name &&
    use.called === callable &&
    !site.locals?.includes(name) &&
    (!shared || (site.colour || use.bracketed) === isColourType(type));
}

/** Renames a declaration, and every use of it in the net. */
export function rename(net: Net, type: DeclaredType, from: string, to: string): Net {
  if (from === to) return net;
  requireFreeName(net, type, to);
  const isUse = refersTo(net, type, from);
  const colours = namedColours(net);
  const rewritten = mapFormulas(net, (text, site) =>
    replaceNames(text, (use) => {
      const where = () => describeSubject(site.subject);
      if (use.name === to && /^(time|Time|pi)$/.test(to) && !site.locals?.includes(to)) {
        throw new InputError(`This name would hide the built-in ${to}, which ${where()} uses.`);
      }
      if (!isUse(use, site)) return undefined;
      if (site.locals?.includes(to)) throw new InputError(`In ${where()}, ${to} is the name of a parameter.`);
      if (site.colour && colours.includes(to)) throw new InputError(`In ${where()}, ${to} is the name of a colour.`);
      return to;
    }),
  );
  const arcs = rewritten.arcs.map((arc) =>
    (type === "place" || type === "transition") && arc[type] === from ? { ...arc, [type]: to } : arc,
  );
  const renamed = update({ ...rewritten, arcs }, type, from, { name: to });
  const defaultColumns = net.defaultColumns?.map((column) => renameColumn(column, renamesOf(type, from, to), renamed));
  return patched(renamed, { defaultColumns });
}

/** What the world outside the net must hear of a `rename`. */
export function renamesOf(type: DeclaredType, from: string, to: string): Rename[] {
  return isColourType(type) || from === to ? [] : [{ type: "name", from, to }];
}

function renamed(name: string, type: Rename["type"], renames: readonly Rename[]): string {
  return renames.reduce((current, each) => (each.type === type && each.from === current ? each.to : current), name);
}

/** A result column after the renames, be it `P`, `#T` or an instance such as `P_a`. `net` has the new names. */
export function renameColumn(column: string, renames: readonly Rename[], net: Net): string {
  if (column.startsWith("#")) return `#${renameColumn(column.slice(1), renames, net)}`;
  const whole = renamed(column, "name", renames);
  if (whole !== column || !net.colours) return whole;
  const nodes = [...net.places, ...net.transitions].map(({ name }) => name);
  if ([...net.constants, ...net.observers].some(({ name }) => name === column)) return column;
  // The longest name before a `_` is the node's, as `P_x_1` belongs to `P_x` rather than to `P`.
  for (let end = column.length; end > 0; end = column.lastIndexOf("_", end - 1)) {
    const owner = renamed(column.slice(0, end), "name", renames);
    if (nodes.includes(owner)) return owner + column.slice(end);
  }
  return column;
}

export function renameInValues(values: Values, renames: readonly Rename[]): Values {
  const name = (text: string) => renamed(text, "name", renames);
  return patched(values, {
    valueSets: values.valueSets?.map(({ group, set }) => ({
      group: renamed(group, "group", renames),
      set: renamed(set, "valueSet", renames),
    })),
    rateSet: values.rateSet && renamed(values.rateSet, "rateSet", renames),
    overrides: values.overrides?.map((override) => ({ ...override, name: name(override.name) })),
    rates: values.rates?.map(({ transition, rate }) => ({
      transition: name(transition),
      rate: replaceNames(rate, (use) => name(use.name)),
    })),
  });
}
