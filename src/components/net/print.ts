import { grown } from "../../views/net/geometry.ts";
import type { Scene } from "../../views/net/scene.ts";

const MARGIN = 12;
const ZOOM = 1.2;

/** The canvases on the page. One listener serves all, since a canvas may be moved while the page is made ready to print. */
export const printable = new Map<Element, () => { svg: SVGSVGElement; bounds: Scene["bounds"] } | undefined>();

/** Gives each a copy of its whole net without the selection, wherever its camera is. */
function prepare(isPrinting: boolean): void {
  for (const [{ shadowRoot }, drawingOf] of printable) {
    shadowRoot?.querySelector(".printed")?.remove();
    const drawing = isPrinting && drawingOf();
    if (!drawing) continue;
    const { left, top, right, bottom } = grown(drawing.bounds, MARGIN);
    const copy = drawing.svg.cloneNode(true) as SVGSVGElement;
    copy.setAttribute("class", "printed");
    copy.setAttribute("style", `width: ${ZOOM * (right - left)}px`);
    copy.setAttribute("viewBox", `${left} ${top} ${right - left} ${bottom - top}`);
    for (const item of copy.querySelectorAll(".selected")) item.classList.remove("selected");
    shadowRoot?.append(copy);
  }
}

addEventListener("beforeprint", () => prepare(true));
matchMedia("print").addEventListener("change", ({ matches }) => prepare(matches));
