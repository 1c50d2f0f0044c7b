import { css } from "lit";

export const cellStyles = css`
  :host { display: block; scroll-margin: var(--space-4) 0 var(--covered, 72px); container: cell / inline-size; }
  :host([pinned]) { scroll-margin: 0; }
  section { position: relative; border: 1px solid var(--outline, var(--border)); border-radius: var(--radius-lg); background: var(--surface); transition: border-color 0.15s; }
  header { display: flex; align-items: start; gap: var(--space-1); padding: 6px 6px 4px var(--space-2); }
  header > .row { gap: 0 var(--space-1); min-width: 0; min-height: 30px; }
  .handle { display: grid; flex: none; place-items: center; width: 28px; height: 30px; margin-right: -4px; color: var(--relation, var(--muted)); }
  .handle[draggable="true"] { cursor: grab; }
  .name { min-width: 30px; padding: 0 var(--space-1); font-weight: 600; line-height: 28px; overflow-wrap: anywhere; }
  input.name { field-sizing: content; border-color: transparent; background: none; }
  input.name:hover { border-color: var(--border-strong); }
  section > .notice { margin: 0 var(--space-4) var(--space-3); }

  .picker { display: inline-flex; align-items: center; min-width: 0; color: var(--muted); font-size: var(--text-xs); }
  .picker select { field-sizing: content; min-height: 26px; padding: 0 18px 0 4px; border-color: transparent; background-position: right 2px center; color: var(--text); }
  .picker select:hover { border-color: var(--border-strong); }
  .picker select[aria-invalid="true"] { color: var(--error); }
  .picker pb-menu::part(button) { min-height: 26px; gap: 2px; padding: 0 4px; color: var(--text); font-weight: 400; white-space: normal; }

  .status { height: 30px; padding: 0 6px; }
  .arrangers { display: flex; }
  .pin { opacity: 0; transition: opacity 0.12s; }
  section:hover .pin, header:focus-within .pin { opacity: 1; }

  .collapsed > header { padding-block: 4px; }
  .summary { flex: 1; min-width: 0; overflow: hidden; color: var(--muted); font-size: var(--text-xs); line-height: 30px; text-overflow: ellipsis; white-space: nowrap; cursor: pointer; }
  pb-solver-line { flex: 1; }
  button.warnings { padding: 0 6px; color: var(--warning); font-size: var(--text-xs); font-weight: 400; }

  /* Many sliders scroll, so that the plot below them stays in sight. A shadow tells that there are more. */
  :host([pinned]) pb-values-cell {
    box-sizing: border-box;
    max-height: var(--sliders-height, none);
    overflow: hidden auto;
    border-radius: 0 0 var(--radius-lg) var(--radius-lg);
    background:
      linear-gradient(transparent, var(--surface) 40%) bottom / 100% 32px no-repeat local,
      linear-gradient(transparent, var(--border)) bottom / 100% 12px no-repeat;
    scrollbar-width: thin;
  }

  section.prose { border-color: transparent; background: none; }
  section.prose > header {
    position: absolute;
    z-index: 2;
    top: -16px;
    right: 0;
    padding: 0 0 0 2px;
    border: 1px solid var(--border);
    border-radius: 8px;
    background: var(--surface);
    opacity: 0;
  }
  section.prose:is(:hover, :focus-within) > header { opacity: 1; }
  /* Narrower than this, the net editor stacks its parts, and needs its own height. */
  @container cell (width > 642px) {
    section { --editor-height: clamp(380px, 100vh - 400px, 680px); }
  }
  /* Beside the name, several inputs would stand one under another. */
  @container cell (width < 560px) {
    :not(.collapsed) > header:has(.picker + .picker + .picker) { flex-wrap: wrap; row-gap: 0; }
    header > .inputs:has(.picker + .picker + .picker) { order: 1; flex-basis: 100%; min-height: 0; padding-left: var(--space-2); }
  }
  @container cell (width < 430px) {
    :not(.collapsed) > header:has(.picker + .picker) { flex-wrap: wrap; row-gap: 0; }
    header > .inputs:has(.picker + .picker) { order: 1; flex-basis: 100%; min-height: 0; padding-left: var(--space-2); }
  }
  @container cell (width < 620px) {
    .collapsed > header > .inputs { display: none; }
  }
  @container cell (width < 500px) {
    header:has(pb-solver-line) { flex-wrap: wrap; row-gap: 0; }
    pb-solver-line { order: 1; flex-basis: 100%; padding-left: var(--space-1); }
    pb-solver-line ~ .arrangers { margin-left: auto; }
  }
  @media print {
    section { break-inside: avoid; }
    .status.fresh, .picker:has(pb-menu), .pin, .arrangers, section.prose > header { display: none; }
  }
`;
