import { css } from "lit";

export const ROW = 28;
/** A header, and its role below it. */
export const HEAD = 52;
export const GUTTER = 56;

export const gridStyles = css`
  :host { display: block; contain: inline-size; isolation: isolate; }
  .scroller { overflow: auto; overflow-anchor: none; border: 1px solid var(--border); border-radius: var(--radius); }
  .canvas { position: relative; min-width: 100%; font-variant-numeric: tabular-nums; -webkit-user-select: none; user-select: none; }
  [role="row"] { position: absolute; left: 0; right: 0; height: ${ROW}px; }
  [role="row"].head { position: sticky; z-index: 3; top: 0; height: ${HEAD}px; background: var(--sunken); }
  [role="grid"] { height: 100%; }
  .cell, .number { height: 100%; padding: 0 var(--space-2); border: solid var(--border); border-width: 0 1px 1px 0; line-height: ${ROW - 1}px; }
  .cell { position: absolute; top: 0; width: var(--column); text-align: right; cursor: cell; }
  .cell, .cell > div { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
  .number { position: sticky; z-index: 2; left: 0; width: ${GUTTER}px; padding-left: 0; background: var(--sunken); color: var(--muted); font-size: var(--text-xs); text-align: right; cursor: default; }
  .head .cell { font-weight: 600; }
  .cell.words { text-align: left; }
  .cell.quiet { color: var(--muted); }
  .scroller:focus-within .cell[aria-selected="true"] { background: var(--accent-soft); }
  .cell.active { outline: 1px solid var(--border-strong); outline-offset: -1px; }
  .scroller:has(input:focus) .cell.active { outline: 2px solid var(--accent); outline-offset: -2px; }
  .cell.faulty, .scroller:focus-within .cell.faulty { background: var(--error-soft); color: var(--error); text-decoration: underline dotted; }
  .cell select, .cell .role { display: block; color: var(--muted); font-size: var(--text-xs); font-weight: 400; line-height: 18px; }
  .cell select { field-sizing: content; max-width: calc(100% + 10px); min-height: 20px; margin: -2px -6px 0 auto; padding: 0 18px 0 4px; border-color: transparent; background-color: var(--sunken); background-position: right 2px center; }
  .cell.words select { margin-left: -5px; }
  .cell select:hover { border-color: var(--border-strong); }
  .cell select[aria-invalid="true"] { border-color: var(--error); color: var(--error); }
  input { position: absolute; z-index: 1; width: var(--column); min-height: 0; height: ${ROW}px; border-radius: 0; opacity: 0; pointer-events: none; }
  input.typing { border: 2px solid var(--accent); outline: 0; opacity: 1; pointer-events: auto; }
  input.head { z-index: 4; }
`;
