import { type ArcElement, arcElement, keyOf, type NetElement, type Page } from "../../engine/edit/element.ts";
import type { Point } from "../../engine/net/graphics.ts";
import type { Net } from "../../engine/net/net.ts";
import { describeSubject } from "../../engine/problem.ts";
import { Clutter } from "./clutter.ts";
import { isSolved } from "./emblem.ts";
import { type Box, boundsOf, boxAround, union } from "./geometry.ts";
import {
  arcLabels,
  fitsInside,
  freeCentre,
  isShown,
  type LabelBlock,
  type LabelTexts,
  labelBlock,
  labelBox,
  markingText,
  placeTexts,
  type SceneLabel,
  stacked,
  transitionTexts,
} from "./labels.ts";
import { Memo } from "./memo.ts";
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
  return new SceneBuilder().build(net, options);
}

/** What a node says, wherever its labels may go. */
interface Lettering {
  readonly title: string;
  readonly inside: string;
  readonly block: LabelBlock;
}

/** Makes the scenes of a net as it is edited. An item that looks as it did is the same object as it was. */
export class SceneBuilder {
  private readonly pageNodes = new Memo<PageNode>();
  private readonly letterings = new Memo<Lettering>();
  private readonly nodes = new Memo<SceneNode>();
  private readonly arcs = new Memo<SceneArc>();
  private readonly extents = new Memo<Box>();

  build(net: Net, options: SceneOptions): Scene {
    const page = pageOf(net, options.page, this.pageNodes);
    const coloured = net.colours !== undefined;
    const arcs = bundlesOf(page.arcs).flatMap((bundle) =>
      bundle.map((drawn, i) => {
        const lane = (i - (bundle.length - 1) / 2) * (isForward(drawn) ? 1 : -1);
        const inputs = [drawn.source, drawn.target, lane, coloured];
        return this.arcs.of(drawn.arc, inputs, () => sceneArc(drawn, bendsOf(drawn), lane, coloured));
      }),
    );
    const clutter = new Clutter();
    for (const node of page.nodes) clutter.addBox(boxAround(node, node.width - 4, node.height - 4));
    for (const arc of arcs) {
      clutter.addLine(arc.spline ? rounding(arc.points) : arc.points);
      for (const label of arc.labels) clutter.addBox(labelBox(label));
    }
    const rateSet = Math.max(0, net.rateSets.indexOf(options.rateSet ?? ""));
    const nodes = page.nodes.map((node) => this.node(node, clutter, rateSet, options));
    const notes = sceneNotes(net, options.page);
    const extents = [...arcs, ...nodes, ...notes].map((item) => this.extents.of(item, [], () => extentOf([item])));
    return { nodes, arcs, notes, bounds: union(extents) };
  }

  private node(drawn: PageNode, clutter: Clutter, rateSet: number, options: SceneOptions): SceneNode {
    const { node } = drawn;
    const live = "marking" in node ? options.marking?.get(node.name) : undefined;
    const level = "marking" in node ? options.levels?.get(node.name) : undefined;
    const { title, inside, block } = this.letterings.of(drawn, [rateSet, live], () => lettering(drawn, rateSet, live));
    for (const label of block.pinned) clutter.addBox(labelBox(label));
    const centre = freeCentre(drawn, block, clutter);
    const item = this.nodes.of(drawn, [block, centre.x, centre.y, level], () => ({
      ...drawn,
      type: "node",
      title,
      logical: !("id" in node) && (node.graphics?.length ?? 0) > 1,
      inside,
      level,
      labels: [...block.pinned, ...stacked(block, centre)],
    }));
    for (const label of item.labels.slice(block.pinned.length)) clutter.addBox(labelBox(label));
    return item;
  }
}

function sceneNotes(net: Net, shown: Page): SceneNote[] {
  return (net.notes ?? []).flatMap(({ x, y, text, page, pen }, index): SceneNote[] => {
    if (page !== shown) return [];
    const element = { type: "note", index } as const;
    const labels = [{ role: "note", x, y, lines: (text.trim() || "…").split(/\r?\n/) } as const];
    return [{ type: "note", key: keyOf(element), element, title: `comment ${text}`, x, y, labels, pen }];
  });
}

function liveText(marking: number | string): string {
  if (typeof marking === "string") return marking;
  if (Number.isInteger(marking)) return marking === 0 ? "" : String(marking);
  return String(Number(marking.toPrecision(Math.abs(marking) < 1 ? 2 : 3)));
}

function lettering(drawn: PageNode, rateSet: number, live: number | string | undefined): Lettering {
  const { node, graphic, kind } = drawn;
  let marking = "";
  let inside = "";
  let texts: LabelTexts = [
    ["name", node.name],
    ["comment", node.comment ?? ""],
  ];
  if ("marking" in node) {
    marking = live === undefined ? markingText(node) : liveText(live);
    if (fitsInside(marking, drawn) && (live !== undefined || isShown("marking", kind, graphic))) inside = marking;
    texts = placeTexts(node, inside ? "" : marking);
  } else if ("rates" in node) texts = transitionTexts(node, rateSet);
  const quality = isSolved(drawn) ? "solved " : "fast" in node && node.fast ? "fast " : "";
  return {
    title: `${quality}${kind}${kind === "event" ? "" : drawn.round ? " place" : " transition"} ${node.name}${marking && `, marking ${marking}`}`,
    inside,
    block: labelBlock(drawn.border ? texts.slice(0, 1) : texts, drawn, graphic),
  };
}

const NO_BENDS: readonly Point[] = [];
const bendsOf = ({ arc, source, target }: PageArc) =>
  source.border || target.border ? NO_BENDS : (arc.graphic?.bends ?? NO_BENDS);
const isForward = ({ source, target }: PageArc) => source.key < target.key;

/** Groups the arcs that take the same way, in either direction. */
function bundlesOf(arcs: readonly PageArc[]): PageArc[][] {
  const bundles = new Map<string, PageArc[]>();
  for (const drawn of arcs) {
    const { source, target } = drawn;
    const bends = bendsOf(drawn).map(({ x, y }) => `${x},${y}`);
    const way = isForward(drawn)
      ? `${source.key} ${bends} ${target.key}`
      : `${target.key} ${bends.reverse()} ${source.key}`;
    const bundle = bundles.get(way);
    if (bundle) bundle.push(drawn);
    else bundles.set(way, [drawn]);
  }
  return [...bundles.values()];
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
