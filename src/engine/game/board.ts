import { rowsOf } from "../compile/inscriptions.ts";
import { Keeper } from "../compile/keeper.ts";
import type { Program } from "../compile/program.ts";
import { mayFlow, Role } from "../compile/roles.ts";
import { instantiate } from "../compile/rows.ts";
import { type ColourTable, type PlaceGroup, placeName, type TransitionFamily, transitionName } from "../net/flat.ts";
import { numbersIn } from "../net/instances.ts";
import type { Board, BoardPlace, BoardTransition } from "./playthrough.ts";

function labelsOf({ columns, cells }: ColourTable, row: number): { name: string; label: string }[] {
  return columns
    .map(({ name, labels }, k) => ({ name, label: labels[cells[row * columns.length + k]] }))
    .filter(({ label }) => label !== "");
}

function colourText(table: ColourTable, row: number): string {
  const parts = labelsOf(table, row).map(({ label }) => label);
  return parts.length === 1 ? parts[0] : `(${parts.join(",")})`;
}

function bindingText(table: ColourTable, row: number): string | undefined {
  const parts = labelsOf(table, row).map(({ name, label }) => `${name} = ${label}`);
  return parts.join(", ") || undefined;
}

function placesOf({ flat, net }: Program, group: PlaceGroup): BoardPlace[] {
  const { name, kind, fixed, colours, first } = group;
  const solved = net.places.find((place) => place.name === name)?.solved;
  return numbersIn(group).map((place) => ({
    name: placeName(flat, place),
    drawn: name,
    kind,
    fixed,
    solved,
    colour: colours && colourText(colours, place - first),
  }));
}

function transitionsOf({ flat, net, resolver, roles }: Program, family: TransitionFamily): BoardTransition[] {
  const { name, kind, bindings, first, places, slots } = family;
  const { arcs, condition, rate } = resolver.inscriptions(family);
  const keepsCounting = roles[first] === Role.EITHER && kind === "stochastic";
  const flow = mayFlow(roles[first]) ? rate(keepsCounting ? "stochastic" : "continuous")[0] : undefined;
  const rows = rowsOf(family);
  const { fast, event } = net.transitions.find((transition) => transition.name === name) ?? {};
  const { unmarked } = new Keeper(false);
  return numbersIn(family).map((transition, row) => ({
    name: transitionName(flat, transition),
    drawn: name,
    ...{ kind, fast, event },
    binding: bindings && bindingText(bindings, row),
    arcs: arcs.map((arc) => ({
      kind: arc.kind,
      place: places[row * slots.length + arc.slot],
      weight: instantiate(unmarked(arc.weight), rows, row),
    })),
    condition: instantiate(condition, rows, row),
    flow: flow && instantiate(flow, rows, row),
  }));
}

export function boardOf(program: Program, constants: Float64Array): Board {
  const { flat, net } = program;
  const names = [...net.constants.map(({ name }) => name), "_SimStart", "_SimEnd"];
  return {
    places: flat.places.flatMap((group) => placesOf(program, group)),
    transitions: flat.transitions.flatMap((family) => transitionsOf(program, family)),
    constants: names.map((name, index) => ({ name, value: constants[index] })),
  };
}
