import { type ArcElement, arcElement, keyOf, type NetElement, type Page } from "../../engine/edit/element.ts";
import type { Point } from "../../engine/net/graphics.ts";
import type { Net } from "../../engine/net/net.ts";
import { describeSubject } from "../../engine/problem.ts";
import { Clutter } from "./clutter.ts";
import { type Box, boundsOf, boxAround, union } from "./geometry.ts";
import {
  arcLabels,
  fitsInside,
  isShown,
  type LabelTexts,
  labelBox,
  markingText,
  nodeLabels,
  placeTexts,
  type SceneLabel,
  transitionTexts,
} from "./labels.ts";
import { type PageArc, type PageNode, pageOf } from "./page.ts";
import { type Route, rounding, route } from "./route.ts";

interface Item {
  readonly key: string;
  readonly element: NetElement;
  /** What a screen reader calls it. */
  readonly title: string;
  readonly labels: readonly SceneLabel[];
}

export interface SceneNode extends Item, PageNode {
  readonly type: "node";
  readonly logical: boolean;
  /** The marking, if it is drawn inside the place. */
  readonly inside: string;
  /** How much of the place is filled, from 0 to 1. */
  readonly level?: number;
}

export interface SceneArc extends Item, PageArc, Route {
  readonly type: "arc";
  readonly element: ArcElement;
  /** The stored bends that apply on this page. */
  readonly bends: readonly Point[];
  readonly lane: number;
}

export interface SceneNote extends Item, Point {
  readonly type: "note";
  readonly element: NetElement & { readonly type: "note" };
  readonly pen?: string;
}

export type SceneItem = SceneNode | SceneArc | SceneNote;

/** One page of a net as plain geometry. */
export interface Scene {
  readonly nodes: readonly SceneNode[];
  readonly arcs: readonly SceneArc[];
  readonly notes: readonly SceneNote[];
  readonly bounds: Box;
}

export interface SceneOptions {
  readonly page?: Page;
  readonly rateSet?: string;
  /** By place name: shown instead of the initial marking. */
  readonly marking?: ReadonlyMap<string, number | string>;
  /** By place name, from 0 to 1. */
  readonly levels?: ReadonlyMap<string, number>;
}

export const itemsOf = (scene: Scene): SceneItem[] => [...scene.arcs, ...scene.nodes, ...scene.notes];

function boxOf(item: SceneItem): Box {
  if (item.type === "node") return boxAround(item, item.width, item.height);
  return item.type === "arc" ? boundsOf(item.spline ? rounding(item.points) : item.points) : labelBox(item.labels[0]);
}

export function extentOf(items: readonly SceneItem[]): Box {
  return union(items.flatMap((item) => [boxOf(item), ...item.labels.map(labelBox)]));
}

export function sceneOf(net: Net, options: SceneOptions = {}): Scene {
  const page = pageOf(net, options.page);
  const arcs = sceneArcs(page.arcs, net.colours !== undefined);
  const clutter = new Clutter();
  for (const node of page.nodes) clutter.addBox(boxAround(node, node.width - 4, node.height - 4));
  for (const arc of arcs) {
    clutter.addLine(arc.spline ? rounding(arc.points) : arc.points);
    for (const label of arc.labels) clutter.addBox(labelBox(label));
  }
  const rateSet = Math.max(0, net.rateSets.indexOf(options.rateSet ?? ""));
  const nodes = page.nodes.map((node) => sceneNode(node, clutter, rateSet, options));
  const notes = (net.notes ?? []).flatMap(({ x, y, text, page, pen }, index): SceneNote[] => {
    if (page !== options.page) return [];
    const element = { type: "note", index } as const;
    const labels = [{ role: "note", x, y, lines: (text.trim() || "…").split(/\r?\n/) } as const];
    return [{ type: "note", key: keyOf(element), element, title: `comment ${text}`, x, y, labels, pen }];
  });
  return { nodes, arcs, notes, bounds: extentOf([...arcs, ...nodes, ...notes]) };
}

function liveText(marking: number | string): string {
  if (typeof marking === "string") return marking;
  if (Number.isInteger(marking)) return marking === 0 ? "" : String(marking);
  return String(Number(marking.toPrecision(Math.abs(marking) < 1 ? 2 : 3)));
}

function sceneNode(drawn: PageNode, clutter: Clutter, rateSet: number, options: SceneOptions): SceneNode {
  const { node, graphic, kind } = drawn;
  let inside = "";
  let texts: LabelTexts = [
    ["name", node.name],
    ["comment", node.comment ?? ""],
  ];
  if ("marking" in node) {
    const live = options.marking?.get(node.name);
    const marking = live === undefined ? markingText(node) : liveText(live);
    if (fitsInside(marking, drawn) && (live !== undefined || isShown("marking", kind, graphic))) inside = marking;
    texts = placeTexts(node, inside ? "" : marking);
  } else if ("rates" in node) texts = transitionTexts(node, rateSet);
  return {
    ...drawn,
    type: "node",
    title: `${kind} ${drawn.round ? "place" : "transition"} ${node.name}`,
    logical: !("id" in node) && (node.graphics?.length ?? 0) > 1,
    inside,
    level: "marking" in node ? options.levels?.get(node.name) : undefined,
    labels: nodeLabels(drawn.border ? texts.slice(0, 1) : texts, drawn, graphic, clutter),
  };
}

function sceneArcs(arcs: readonly PageArc[], coloured: boolean): SceneArc[] {
  const bundles = new Map<string, PageArc[]>();
  const bendsOf = ({ arc, source, target }: PageArc) =>
    source.border || target.border ? [] : (arc.graphic?.bends ?? []);
  const isForward = ({ source, target }: PageArc) => source.key < target.key;
  for (const drawn of arcs) {
    const way = [drawn.source.key, ...bendsOf(drawn).map(({ x, y }) => `${x},${y}`), drawn.target.key];
    const key = (isForward(drawn) ? way : way.reverse()).join(" ");
    bundles.set(key, [...(bundles.get(key) ?? []), drawn]);
  }
  return [...bundles.values()].flatMap((bundle) =>
    bundle.map((drawn, i) => {
      const lane = (i - (bundle.length - 1) / 2) * (isForward(drawn) ? 1 : -1);
      return sceneArc(drawn, bendsOf(drawn), lane, coloured);
    }),
  );
}

export function sceneArc(
  { arc, source, target }: PageArc,
  bends: readonly Point[],
  lane: number,
  coloured: boolean,
): SceneArc {
  const element = arcElement(arc);
  const path = route(source, target, bends, arc.graphic?.spline ?? false, lane);
  const labels = arcLabels(arc, coloured, path, target.scale);
  const title = describeSubject(element);
  return { type: "arc", key: keyOf(element), element, title, arc, source, target, bends, lane, labels, ...path };
}
