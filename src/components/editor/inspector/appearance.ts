import { html, nothing } from "lit";
import { live } from "lit/directives/live.js";
import type { NetElement, Page } from "../../../engine/edit/element.ts";
import { moveToPage } from "../../../engine/edit/structure.ts";
import { updateArcGraphics, updateGraphics, updateLabel } from "../../../engine/edit/update.ts";
import type { NodeLabel } from "../../../engine/net/graphics.ts";
import type { Net } from "../../../engine/net/net.ts";
import { isShown } from "../../../views/net/labels.ts";
import type { SceneArc, SceneNode, SceneNote } from "../../../views/net/scene.ts";
import { THEMES } from "../../../views/net/theme.ts";
import { textOf } from "../../controls/events.ts";
import { pageName } from "../../net/breadcrumb.ts";
import type { Edit, Editing } from "../editing.ts";
import { picker } from "../field-control.ts";

const LABEL_NAMES: Readonly<Record<NodeLabel, string>> = {
  name: "Name",
  marking: "Marking",
  colourSet: "Colour set",
  rate: "Rate",
  guard: "Guard and condition",
  comment: "Comment",
};

const EVENT_LABEL_NAMES: Partial<typeof LABEL_NAMES> = { rate: "Delay", guard: "Trigger" };

function rolesOf({ element }: SceneNode, net: Net): NodeLabel[] {
  if (element.type === "transition") return ["name", "rate", "guard", "comment"];
  if (element.type !== "place") return ["name", "comment"];
  return net.colours ? ["name", "marking", "colourSet", "comment"] : ["name", "marking", "comment"];
}

const elementsOf = (items: readonly { element: NetElement }[]) => items.map(({ element }) => element);

/** On if it holds for all; a click makes it hold for all, or else for none. */
function toggle(
  editing: Editing,
  text: string,
  label: string,
  states: readonly boolean[],
  edit: (net: Net, on: boolean) => Net,
) {
  if (states.length === 0) return nothing;
  const all = states.every(Boolean);
  return html`<label class="flag">
    <input type="checkbox" aria-label=${label} .checked=${live(all)} .indeterminate=${live(!all && states.some(Boolean))}
      @change=${() => editing.apply("Restyle", (net) => edit(net, !all))} />${text}
  </label>`;
}

function labelToggles(editing: Editing, nodes: readonly SceneNode[], arcs: readonly SceneArc[]) {
  const weight = editing.net.colours ? "Expression" : "Weight";
  return [
    ...(Object.keys(LABEL_NAMES) as NodeLabel[]).map((role) => {
      const having = nodes.filter((node) => rolesOf(node, editing.net).includes(role));
      const states = having.map(({ kind, graphic }) => isShown(role, kind, graphic));
      const text = (having.every(({ kind }) => kind === "event") && EVENT_LABEL_NAMES[role]) || LABEL_NAMES[role];
      return toggle(editing, text, `Show ${text.toLowerCase()}`, states, (net, shown) =>
        updateLabel(net, elementsOf(having), role, { shown }),
      );
    }),
    toggle(
      editing,
      weight,
      `Show ${weight.toLowerCase()}`,
      arcs.map(({ arc }) => arc.graphic?.label?.shown ?? true),
      (net, shown) => updateLabel(net, elementsOf(arcs), "weight", { shown }),
    ),
  ];
}

function colours(
  editing: Editing,
  nodes: readonly SceneNode[],
  arcs: readonly SceneArc[],
  notes: readonly SceneNote[],
) {
  const withPen = (net: Net, pen?: string) =>
    updateArcGraphics(
      updateGraphics(net, elementsOf([...nodes, ...notes]), () => ({ pen })),
      elementsOf(arcs),
      () => ({ pen }),
    );
  const withBrush = (net: Net, brush?: string) => updateGraphics(net, elementsOf(nodes), () => ({ brush }));
  const swatch = (text: string, value: string, paint: (net: Net, colour: string) => Net) => html`<label class="flag">
    <input type="color" aria-label="${text} colour" .value=${live(value)}
      @change=${(event: Event) => editing.apply("Recolour", (net) => paint(net, textOf(event)))} />${text}
  </label>`;
  const pen = [...nodes.map(({ graphic }) => graphic), ...arcs.map(({ arc }) => arc.graphic), ...notes].find(
    (each) => each?.pen,
  )?.pen;
  const brush = nodes.map(({ graphic }) => graphic.brush).find(Boolean);
  const reset: Edit = (net) => withBrush(withPen(net));
  return html`<div class="row">
    ${swatch("Pen", pen ?? THEMES.light.ink, withPen)}
    ${nodes.length > 0 ? swatch("Brush", brush ?? THEMES.light.paper, withBrush) : nothing}
    ${pen || brush ? html`<button class="quiet" aria-label="Reset colours" @click=${() => editing.apply("Recolour", reset)}>Reset</button>` : nothing}
  </div>`;
}

function pagePicker(editing: Editing, elements: readonly NetElement[]) {
  const { net, page } = editing;
  if (!net.subnets?.length || elements.length === 0) return nothing;
  const pageOf = (id: string): Page => (id === "top" ? undefined : Number(id));
  const ids = ["top", ...net.subnets.map(({ id }) => String(id))];
  const choose = (id: string) => editing.apply("Move to page", (current) => moveToPage(current, elements, pageOf(id)));
  return html`<label class="field"><span>Page</span>
    ${picker("Page", String(page ?? "top"), ids, choose, false, (id) => pageName(net, pageOf(id)))}
  </label>`;
}

/** How the selection is drawn: its labels, colours, arc style and page. */
export function appearance(editing: Editing) {
  const items = editing.selectedItems.filter((item) => item.type !== "node" || !item.border);
  const nodes = items.filter((item) => item.type === "node");
  const arcs = items.filter((item) => item.type === "arc");
  const page = pagePicker(editing, elementsOf(items.filter((item) => item.type !== "arc")));
  const paints = colours(
    editing,
    nodes,
    arcs,
    items.filter((item) => item.type === "note"),
  );
  if (nodes.length + arcs.length === 0) return items.length > 0 ? [paints, page] : page;
  const splines = toggle(
    editing,
    "Spline",
    "Spline",
    arcs.map(({ arc }) => arc.graphic?.spline ?? false),
    (net, on) => updateArcGraphics(net, elementsOf(arcs), () => ({ spline: on || undefined })),
  );
  return html`<section class="stack" aria-label="Appearance">
    <div class="field"><span>Labels shown</span><div class="row">${labelToggles(editing, nodes, arcs)}</div></div>
    ${paints} ${splines} ${page}
  </section>`;
}
