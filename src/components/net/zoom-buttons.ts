import { html } from "lit";
import { Minus, Plus, Scan } from "lucide";
import { icon } from "../controls/icon.ts";
import { ZOOM_STEP } from "./camera.ts";

export const zoomButtons = (view: { zoomBy(factor: number): void; fit(): void }) =>
  html`<div class="zoom" @mousedown=${(event: Event) => event.preventDefault()}>
    <button class="icon" tabindex="-1" aria-label="Zoom out" title="Zoom out (−)" @click=${() => view.zoomBy(1 / ZOOM_STEP)}>${icon(Minus)}</button>
    <button class="icon" tabindex="-1" aria-label="Zoom in" title="Zoom in (+)" @click=${() => view.zoomBy(ZOOM_STEP)}>${icon(Plus)}</button>
    <button class="icon" tabindex="-1" aria-label="Fit to view" title="Fit to view (0)" @click=${() => view.fit()}>${icon(Scan)}</button>
  </div>`;
