import { css } from "lit";

export const gameStyles = css`
  :host { --waiting: light-dark(#e08a12, #f0b454); display: block; container-type: inline-size; }
  h2, h3, p, ul, ol { margin: 0; padding: 0; list-style: none; }
  h2 { font-size: var(--text-sm); font-weight: 600; overflow-wrap: anywhere; }
  h3 { margin-bottom: 2px; color: var(--muted); font-size: var(--text-xs); font-weight: 500; }
  .muted { color: var(--muted); font-weight: 400; }
  .figure { color: var(--muted); font-variant-numeric: tabular-nums; text-align: right; white-space: nowrap; }
  .notice { margin: 0 var(--space-4) var(--space-3); }
  .empty { display: grid; place-content: center; height: 740px; }
  .empty.blank { height: auto; }

  .transport { gap: var(--space-2) var(--space-4); padding: var(--space-1) var(--space-2) var(--space-3) var(--space-4); }
  .transport .primary { width: 82px; }
  .transport [aria-disabled="true"] { opacity: 0.45; }
  .setting { display: inline-flex; align-items: center; gap: 6px; }
  .setting input { width: 96px; }
  .setting pb-number { width: 64px; }
  .speed { width: 34px; font-variant-numeric: tabular-nums; }
  .clock output { display: inline-block; min-width: 6ch; font-weight: 600; font-variant-numeric: tabular-nums; }

  .table { display: grid; grid-template-columns: minmax(0, 1fr) 340px; }
  .table > * { min-width: 0; border-top: 1px solid var(--border); }
  .board { display: flex; flex-direction: column; }
  .net { position: relative; }
  pb-net-view { height: 340px; }
  .net > .hint { position: absolute; bottom: var(--space-3); left: var(--space-4); max-width: calc(100% - 130px); pointer-events: none; }
  .odes { padding: var(--space-3) var(--space-4) var(--space-2); border-top: 1px solid var(--border); }
  pb-game-timeline { height: 200px; padding: var(--space-2) var(--space-4); }
  .side, .log { position: relative; contain: size; overflow-y: auto; }
  .side { grid-row: span 2; border-left: 1px solid var(--border); }
  .side > section, .log { display: flex; flex-direction: column; gap: var(--space-2); padding: var(--space-3) var(--space-4); }

  .side > .explanation { padding-top: 6px; border-bottom: 1px solid var(--border); background: color-mix(in srgb, var(--sunken) 55%, transparent); }
  .explanation header { display: flex; align-items: center; justify-content: space-between; margin: 0 -10px -14px 0; }
  .verdict { color: var(--muted); }
  .verdict.yes, .yes > svg { color: var(--ok); }
  .held > svg { color: var(--waiting); }
  .no > svg { color: var(--error); }
  .reasons { display: grid; gap: 2px; }
  .reasons:not(:has(li)) { display: none; }
  .reasons li { display: flex; gap: 6px; overflow-wrap: anywhere; }
  .reasons svg { margin-top: 2px; }

  button.option, button.entry { display: grid; width: calc(100% + 12px); margin: 0 -6px; padding: 0 6px; border: 0; background: none; font-weight: 400; text-align: left; }
  button.option, .hazard, .amount { grid-template-columns: minmax(0, 1.5fr) minmax(0, 1fr) 72px; gap: var(--space-2); min-height: 24px; }
  .amounts { max-height: 252px; overflow-y: auto; scrollbar-width: thin; }
  .amount { display: grid; align-items: center; }
  .name { overflow: hidden; text-overflow: ellipsis; }
  .hazard { display: grid; align-items: center; margin: var(--space-1) 0 2px; padding-top: var(--space-1); border-top: 1px dashed var(--border); }
  .bar { height: 6px; overflow: hidden; border-radius: 3px; background: var(--border); }
  .bar > span { display: block; height: 100%; border-radius: inherit; background: var(--accent); }
  .timed .bar > span, .hazard .bar > span { background: var(--waiting); }
  .now .bar > span { background: var(--ok); }
  .urgent .group:not(.now) .bar > span { background: var(--border-strong); }

  .log { grid-column: 1 / -1; gap: var(--space-1); height: 148px; }
  button.entry { grid-template-columns: 64px minmax(0, 1fr); align-items: baseline; gap: var(--space-2); min-height: 0; padding-block: 2px; white-space: normal; overflow-wrap: anywhere; }
  .entry .figure { text-align: left; }
  .entry strong { font-weight: 600; }
  .log li:first-child .muted { color: var(--text); }

  @container (width < 720px) {
    .table { grid-template-columns: minmax(0, 1fr); }
    pb-net-view { height: 280px; }
    .side, .log { grid-row: auto; height: 220px; border-left: 0; }
    .transport .spacer { display: none; }
  }
  @media print {
    pb-net-view { height: auto; }
    pb-game-timeline { break-inside: avoid; }
    .transport > :not(.clock), .net > .hint { display: none; }
  }
`;
