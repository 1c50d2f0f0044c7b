import { css } from "lit";

export const listStyles = css`
  :host { display: block; }
  pb-columns.rows { --page-width: 1320px; }
  pb-columns.crowded { --sliders-height: max(140px, 100vh - 505px); }
  .seat, .end, ::slotted(*) { grid-column: 1 / -1; }
  .seat { position: relative; min-width: 0; padding-top: var(--space-4); }
  /* Out of sight, it costs a frame nothing. Until it is drawn, its height is a guess. */
  .long > .seat:not([slot]) { content-visibility: auto; contain-intrinsic-block-size: auto var(--guess); overflow-clip-margin: var(--space-4); }
  .seat:not(:has(pb-cell)) { height: var(--guess); }
  .seat { --guess: 360px; }
  .seat.text { --guess: 100px; }
  .seat.line { --guess: 40px; }
  @container page (width >= 640px) {
    .of-2 { grid-column: span 3; }
    .of-2.first { margin-right: var(--space-2); }
    .of-2.last { margin-left: var(--space-2); }
  }
  @container page (width >= 960px) {
    .of-3 { grid-column: span 2; margin-inline: 5px; }
    .of-3.first { margin-inline: 0 11px; }
    .of-3.last { margin-inline: 11px 0; }
  }

  .gap { position: absolute; inset: 0 0 auto; display: flex; align-items: center; justify-content: center; height: var(--space-4); }
  .gap pb-menu { z-index: 3; opacity: 0; transition: opacity 0.12s; }
  .gap:is(:hover, :focus-within) pb-menu { opacity: 1; }
  .gap pb-menu::part(button) { width: 24px; min-height: 24px; border-color: var(--border-strong); border-radius: 50%; background: var(--surface); }
  .end { display: flex; justify-content: center; padding-top: var(--space-4); }
  .end pb-menu::part(button) { border: 1px dashed var(--border-strong); }

  .selected { --outline: color-mix(in srgb, var(--accent) 65%, var(--border)); }
  .seat.input, .seat.dependant { --outline: color-mix(in srgb, var(--relation) 40%, var(--border)); }
  .tag {
    position: absolute;
    z-index: 1;
    top: 8px;
    left: 32px;
    max-width: 40%;
    padding: 0 6px;
    overflow: hidden;
    border-radius: 8px;
    background: linear-gradient(var(--page) 50%, var(--surface) 0);
    color: var(--relation);
    font-size: 0.6875rem;
    line-height: 16px;
    text-overflow: ellipsis;
    white-space: nowrap;
    pointer-events: none;
  }
  /* A text has no frame to colour, and words above it would read as its own. */
  .text > .tag { inset: var(--space-5) auto var(--space-2) 4px; width: 2px; padding: 0; background: var(--outline); color: transparent; }

  .seat[data-landing]::after { content: ""; position: absolute; z-index: 4; border-radius: 2px; background: var(--accent); }
  .seat[data-landing="above"]::after { inset: 7px var(--space-2) auto; height: 3px; }
  .seat[data-landing="below"]::after { inset: auto var(--space-2) -9px; height: 3px; }
  .seat[data-landing="right"]::after { inset: var(--space-4) 0 0 50%; border-radius: var(--radius-lg); opacity: 0.18; }
  .dock {
    position: fixed;
    z-index: 5;
    inset: 66px var(--space-2) var(--space-4) auto;
    display: grid;
    place-content: center;
    justify-items: center;
    gap: var(--space-2);
    width: 72px;
    border: 1px dashed var(--border-strong);
    border-radius: var(--radius-lg);
    background: var(--surface);
    color: var(--muted);
  }
  .dock.target { border-color: var(--accent); background: var(--accent-soft); color: var(--accent); }
  @media print {
    .gap, .end, .tag { display: none; }
    .seat { content-visibility: visible !important; --outline: var(--border) !important; margin-inline: 0 !important; }
  }
`;
