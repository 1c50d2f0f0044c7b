import { css } from "lit";

/** The look of native controls and a few layout classes, for every element's shadow root. */
export const controls = css`
  *, *::before, *::after { box-sizing: border-box; }
  [hidden] { display: none !important; }
  :focus-visible { outline: 2px solid var(--accent); outline-offset: 1px; }
  a { color: var(--accent); text-underline-offset: 2px; }
  code, .mono { font-family: var(--font-mono); font-size: 0.95em; }
  svg.glyph { flex: none; width: 16px; height: 16px; }

  button, input, select, textarea { font: inherit; color: inherit; }
  button, select, textarea, input:where(:not([type="checkbox"], [type="radio"], [type="range"])) {
    min-height: 30px;
    padding: 0 var(--space-2);
    border: 1px solid var(--border-strong);
    border-radius: var(--radius);
    background: var(--surface);
  }
  input, select { min-width: 0; max-width: 100%; accent-color: var(--accent); }
  select:where(:not([multiple], [size])) {
    padding-right: 24px;
    background-image: url("data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 24 24' fill='none' stroke='%23808a95' stroke-width='2' stroke-linecap='round' stroke-linejoin='round'%3E%3Cpath d='m6 9 6 6 6-6'/%3E%3C/svg%3E");
    background-position: right 5px center;
    background-size: 14px;
    background-repeat: no-repeat;
    text-overflow: ellipsis;
    appearance: none;
  }
  textarea { padding: var(--space-2); }
  input[type="color"] { width: 30px; height: 30px; padding: 3px; }
  input[type="checkbox"], input[type="radio"] { flex: none; width: 15px; height: 15px; margin: 0; }
  [popover] {
    inset: auto;
    margin: 0;
    padding: var(--space-1);
    border: 1px solid var(--border);
    border-radius: var(--radius-lg);
    background: var(--surface);
    color: var(--text);
    box-shadow: var(--shadow);
  }
  input:focus-visible, select:focus-visible, textarea:focus-visible { outline-offset: -1px; }
  [aria-invalid="true"] { border-color: var(--error); outline-color: var(--error); }
  ::placeholder { color: var(--muted); }
  :disabled { opacity: 0.45; }

  button {
    display: inline-flex;
    align-items: center;
    justify-content: center;
    gap: 6px;
    padding: 0 10px;
    font-weight: 500;
    white-space: nowrap;
  }
  button:enabled { cursor: pointer; }
  button:where(:enabled):hover { background: var(--sunken); color: var(--text); }
  button.quiet, button.icon { border-color: transparent; background: none; color: var(--muted); }
  button.quiet:enabled:hover, button.icon:enabled:hover { background: var(--sunken); color: var(--text); }
  button.icon { flex: none; width: 30px; padding: 0; }
  button.primary { border-color: var(--accent); background: var(--accent); color: var(--on-accent); }
  button.primary:enabled:hover { filter: brightness(1.08); }
  button[aria-pressed="true"], button[aria-pressed="true"]:enabled:hover {
    background: var(--accent-soft);
    color: var(--accent);
  }

  .segmented { display: inline-flex; gap: 2px; padding: 2px; border-radius: 8px; background: var(--sunken); }
  .segmented > button { min-height: 26px; border: 0; background: none; color: var(--muted); }
  .segmented > button:is([aria-pressed="true"], [aria-selected="true"]):enabled {
    background: light-dark(var(--surface), var(--border-strong));
    color: var(--text);
    box-shadow: 0 1px 2px rgb(0 0 0 / 14%);
  }

  .row { display: flex; flex-wrap: wrap; align-items: center; gap: var(--space-2); }
  .stack { display: flex; flex-direction: column; gap: var(--space-3); }
  .spacer { flex: 1; }
  .fields { display: grid; grid-template-columns: repeat(auto-fill, minmax(130px, 1fr)); gap: var(--space-3); }
  .field { display: flex; flex-direction: column; gap: var(--space-1); min-width: 0; }
  .field > span:first-child { color: var(--muted); font-size: var(--text-xs); font-weight: 500; }
  .hint { margin: 0; color: var(--muted); font-size: var(--text-xs); }
  .empty { margin: 0; padding: var(--space-5); color: var(--muted); text-align: center; }
  .chip {
    display: inline-flex;
    align-items: center;
    gap: var(--space-1);
    padding: 1px var(--space-2);
    border-radius: 99px;
    background: var(--sunken);
    color: var(--muted);
    font-size: var(--text-xs);
  }
  .notice {
    margin: 0;
    padding: var(--space-2) var(--space-3);
    border-radius: var(--radius);
    background: var(--accent-soft);
    overflow-wrap: anywhere;
  }
  .notice.error { background: var(--error-soft); color: var(--error); }
  .notice.warning { background: var(--warning-soft); color: var(--warning); }
  .visually-hidden { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }

  table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
  th, td { padding: var(--space-1) var(--space-2); text-align: left; }
  th { color: var(--muted); font-size: var(--text-xs); font-weight: 500; }
  thead th { border-bottom: 1px solid var(--border); }
  summary { width: fit-content; color: var(--muted); font-weight: 500; cursor: pointer; }
  details[open] > summary { margin-bottom: var(--space-3); }

  /* On paper a field is its value, and what only edits is left out. */
  @media print {
    button:is(.icon, .quiet, .primary), .segmented, [role="toolbar"], pb-menu, pb-inspector, details:not([open]) { display: none !important; }
    button, select, textarea, input { border-color: transparent !important; background-image: none !important; }
    :focus-visible { outline: none; }
  }
`;
