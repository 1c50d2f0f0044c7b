import { css } from "lit";

export const drawingStyles = css`
  :host { display: flex; flex-direction: column; min-height: 0; }
  .tools { display: flex; flex-wrap: wrap; align-items: center; padding: var(--space-1) var(--space-2); border-bottom: 1px solid var(--border); }
  .palette { display: flex; flex-wrap: wrap; margin-right: auto; }
  .group { display: flex; }
  .palette .group:not(:last-child) { margin-right: 6px; padding-right: 6px; border-right: 1px solid var(--border); }
  .picture { flex: none; width: 19px; height: 19px; }
  .palette [aria-pressed="true"] { background: var(--accent-soft); color: var(--accent); box-shadow: inset 0 0 0 1px var(--accent); }

  .body { display: flex; flex: 1; min-height: 0; }
  .paper { position: relative; flex: 1; min-width: 0; }
  pb-net-canvas { height: 100%; --canvas-cursor: default; --item-cursor: default; }
  pb-net-canvas.adding { --canvas-cursor: crosshair; }
  pb-net-canvas.connecting { --canvas-cursor: crosshair; --item-cursor: crosshair; }
  pb-net-canvas.panning { --canvas-cursor: grab; }
  pb-menu[bare] { position: absolute; }
  pb-inspector { flex: none; width: min(264px, 31cqi); border-left: 1px solid var(--border); }
  .paper > .empty { position: absolute; inset: 0; display: grid; place-content: center; gap: var(--space-1); pointer-events: none; }
  .paper > .empty button { justify-self: center; margin-top: var(--space-2); color: var(--text); pointer-events: auto; }
  .paper > .empty strong { color: var(--text); font-weight: 500; }
  .advice { position: absolute; bottom: var(--space-2); left: var(--space-2); max-width: calc(100% - 116px); pointer-events: none; }
  .advice .notice { padding: 5px 10px; font-size: var(--text-xs); }
  .advice .notice:not(.error) { background: var(--sunken); color: var(--muted); }

  /* Beside the side pane, the tools keep to one line. */
  @container (640px < width < 920px) {
    .palette button.icon { width: clamp(24px, 3.2cqi, 30px); }
    .palette .group:not(:last-child) { margin-right: 3px; padding-right: 3px; }
    .tools pb-menu::part(button) { gap: 2px; padding: 0 5px; }
  }
  @container (max-width: 640px) {
    .palette .group:not(:last-child) { padding-right: 0; border-right: 0; }
    .body { flex-direction: column; }
    .paper { min-height: 300px; }
    pb-net-canvas { position: absolute; inset: 0; }
    pb-inspector { width: auto; height: 220px; border-left: 0; border-top: 1px solid var(--border); }
  }
`;
