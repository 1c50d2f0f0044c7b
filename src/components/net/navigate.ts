import type { Point } from "../../engine/net/graphics.ts";
import type { Scene, SceneItem } from "../../views/net/scene.ts";

export const ARROWS: ReadonlyMap<string, Point> = new Map([
  ["ArrowLeft", { x: -1, y: 0 }],
  ["ArrowRight", { x: 1, y: 0 }],
  ["ArrowUp", { x: 0, y: -1 }],
  ["ArrowDown", { x: 0, y: 1 }],
]);

export const positionOf = (item: SceneItem): Point => (item.type === "arc" ? item.middle : item);

/** The nearest node or note in a direction, preferring those straight ahead. */
function neighbour(scene: Scene, from: Point, heading: Point): SceneItem | undefined {
  let best: { item: SceneItem; cost: number } | undefined;
  for (const item of [...scene.nodes, ...scene.notes]) {
    const [dx, dy] = [item.x - from.x, item.y - from.y];
    const ahead = dx * heading.x + dy * heading.y;
    const cost = ahead + 2.5 * Math.abs(dx * heading.y - dy * heading.x);
    if (ahead > 0 && cost < (best?.cost ?? Infinity)) best = { item, cost };
  }
  return best?.item;
}

/** Every item in turn: each node is followed by the arcs that leave it. */
function tour(scene: Scene): SceneItem[] {
  const leaving = new Map(scene.nodes.map((node) => [node.key, [node] as SceneItem[]]));
  for (const arc of scene.arcs) leaving.get(arc.source.key)?.push(arc);
  return [...leaving.values(), scene.notes].flat();
}

/** Where a key takes the keyboard's cursor: arrows go by direction, N and Shift+N through everything. */
export function destination(scene: Scene, from: SceneItem | undefined, event: KeyboardEvent): SceneItem | undefined {
  const heading = ARROWS.get(event.key);
  if (heading) return from ? (neighbour(scene, positionOf(from), heading) ?? from) : tour(scene)[0];
  if (event.key.toLowerCase() !== "n") return undefined;
  const items = tour(scene);
  const at = items.findIndex(({ key }) => key === from?.key);
  return items.at(event.shiftKey ? Math.max(at, 0) - 1 : (at + 1) % items.length);
}
