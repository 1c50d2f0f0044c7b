import {
  keyOf,
  type NetElement,
  type NodeType,
  nodeElement,
  nodesOf,
  type Page,
  pathTo,
} from "../../engine/edit/element.ts";
import type { NodeGraphic, Subnet } from "../../engine/net/graphics.ts";
import { NODE_SIZE } from "../../engine/net/graphics.ts";
import type { Arc, Net, Place, PlaceKind, Transition, TransitionKind } from "../../engine/net/net.ts";
import { isOutgoing } from "../../engine/net/rules.ts";
import { boundsOf, grown, Occupancy, type Shape } from "./geometry.ts";
import type { Memo } from "./memo.ts";

const LARGEST_PLAIN = 32;
const BORDER_MARGIN = 80;

export interface PageNode extends Shape {
  readonly key: string;
  readonly element: NetElement;
  readonly kind: PlaceKind | TransitionKind | "coarse";
  readonly node: Place | Transition | Subnet;
  readonly graphic: NodeGraphic;
  /** Some files draw everything large. Then text, lines and arrowheads grow with the nodes. */
  readonly scale: number;
  /** It belongs to another page, and is shown because an arc leads to it. */
  readonly border: boolean;
}

export interface PageArc {
  readonly arc: Arc;
  readonly source: PageNode;
  readonly target: PageNode;
}

function pageNode(element: NetElement, node: PageNode["node"], graphic: NodeGraphic, border = false): PageNode {
  const round = "id" in node ? node.kind === "place" : element.type === "place";
  const kind = "id" in node ? "coarse" : node.kind;
  // Snoopy stores sizes of 1 for nodes that it never measured.
  const size = (stored = 0) => (stored >= 6 ? stored : NODE_SIZE);
  const height = size(graphic.height);
  const width = kind === "immediate" ? Math.min(size(graphic.width), 0.4 * height) : size(graphic.width);
  return {
    key: keyOf(element),
    element,
    kind,
    node,
    graphic,
    border,
    round,
    x: graphic.x,
    y: graphic.y,
    width,
    height,
    scale: Math.max(1, height / LARGEST_PLAIN),
  };
}

const copyAmong = (copies: readonly PageNode[] | undefined, copy = 0) => copies?.[copy] ?? copies?.[0];

/** What is seen of a net on one page. Nodes without graphics, and their arcs, are left out. */
export function pageOf(net: Net, page: Page, memo: Memo<PageNode>): { nodes: PageNode[]; arcs: PageArc[] } {
  const paths = new Map((net.subnets ?? []).map(({ id }) => [id as Page, pathTo(net, id)]));
  const home = (graphic: NodeGraphic) => (paths.has(graphic.page) ? graphic.page : undefined);
  const copiesOf = (type: NodeType) =>
    new Map(
      nodesOf(net, type).map((node) => [
        node.name,
        (node.graphics ?? []).map((graphic, copy) =>
          memo.of(graphic, [node, copy], () => pageNode(nodeElement(type, node.name, copy), node, graphic)),
        ),
      ]),
    );
  const [places, transitions] = [copiesOf("place"), copiesOf("transition")];
  const coarse = new Map(
    (net.subnets ?? []).map((subnet) => [
      subnet.id,
      memo.of(subnet, [], () => pageNode({ type: "subnet", id: subnet.id }, subnet, subnet)),
    ]),
  );
  const nodes = [...places.values(), ...transitions.values(), ...coarse.values()]
    .flat()
    .filter(({ graphic }) => home(graphic) === page);

  /** The node itself, or the coarse node on this page that holds it. */
  const standIn = (node: PageNode): PageNode | undefined => {
    if (home(node.graphic) === page) return node;
    const path = paths.get(node.graphic.page) ?? [];
    const depth = page === undefined ? 0 : path.indexOf(page) + 1;
    return page === undefined || depth > 0 ? coarse.get(path[depth]) : undefined;
  };
  const borders = borderNodes(nodes);
  const arcs: PageArc[] = [];
  for (const arc of net.arcs) {
    const place = copyAmong(places.get(arc.place), arc.graphic?.placeCopy);
    const transition = copyAmong(transitions.get(arc.transition), arc.graphic?.transitionCopy);
    if (!place || !transition || standIn(place) === standIn(transition)) continue;
    const from = standIn(place) ?? borders.of(place);
    const to = standIn(transition) ?? borders.of(transition);
    arcs.push(isOutgoing(arc.kind) ? { arc, source: to, target: from } : { arc, source: from, target: to });
  }
  return { nodes: [...nodes, ...borders.made.values()], arcs };
}

/** Outside nodes are shown in their own direction, at the rim of the page. */
function borderNodes(inside: readonly PageNode[]) {
  const made = new Map<string, PageNode>();
  const rim = grown(boundsOf(inside), BORDER_MARGIN);
  let room: Occupancy | undefined;
  const of = ({ key, element, node, graphic }: PageNode): PageNode => {
    const known = made.get(key);
    if (known) return known;
    room ??= new Occupancy(inside, 40);
    const x = Math.max(rim.left, Math.min(rim.right, graphic.x));
    const y = Math.max(rim.top, Math.min(rim.bottom, graphic.y));
    const border = pageNode(element, node, room.claim({ x, y }), true);
    made.set(key, border);
    return border;
  };
  return { made, of };
}
