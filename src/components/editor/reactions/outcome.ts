import type { Outcome } from "../../../engine/edit/change.ts";
import { mergeEdits } from "../../../engine/edit/merge-edits.ts";
import { mergeText } from "../../../engine/edit/merge-text.ts";
import { patched } from "../../../engine/edit/update.ts";
import { alike } from "../../../engine/net/alike.ts";
import type { Net, Place, Transition } from "../../../engine/net/net.ts";
import type { Typed } from "../../../formats/reactions/typing.ts";
import { needsLayout, withLayout } from "../../../views/net/layout.ts";

/** Up to so many, the nodes of a spell of typing are laid out together whenever one is added. */
const MOST_REARRANGED = 60;

/** The new nodes keep the layout that they have in `current`, unless one has joined them. */
export async function drawn(net: Net, current: Net): Promise<Net> {
  // A net that is too large to have been drawn stays undrawn.
  if (needsLayout(current)) return net;
  const graphics = new Map([...current.places, ...current.transitions].map((node) => [node.name, node.graphics]));
  const fresh = [...net.places, ...net.transitions].filter((node) => !node.graphics?.length);
  if (fresh.length <= MOST_REARRANGED && fresh.some(({ name }) => !graphics.has(name))) return withLayout(net);
  const placed = <Node extends Place | Transition>(node: Node): Node =>
    node.graphics?.length ? node : patched(node, { graphics: graphics.get(node.name) } as Partial<Node>);
  return withLayout({ ...net, places: net.places.map(placed), transitions: net.transitions.map(placed) });
}

/** What the `current` net becomes. It differs from `base` if it had other edits while the text was not applied. */
export async function outcomeOfTyped({ net, renames }: Typed, base: Net, current: Net): Promise<Outcome> {
  const merged = alike(base, current) ? undefined : mergeEdits(base, current, net);
  const outcome = merged ? { ...mergeText(current, merged.net), log: merged.log } : { net, renames };
  const result = await drawn(outcome.net, current);
  return { ...outcome, net: alike(result, current) ? current : result };
}
