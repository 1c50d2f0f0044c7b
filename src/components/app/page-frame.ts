import { css, html } from "lit";
import { CircleHelp } from "lucide";
import { icon } from "../controls/icon.ts";
import { openHelp } from "../help/open.ts";
import { HOME } from "./route.ts";

/** The top bar and the column of a page. */
export const pageFrame = css`
  :host { display: block; }
  .bar {
    position: sticky;
    z-index: 10;
    top: 0;
    display: flex;
    align-items: center;
    gap: var(--space-1);
    height: 50px;
    padding: 0 var(--space-4);
    border-bottom: 1px solid var(--border);
    background: var(--surface);
  }
  .brand { display: flex; align-items: center; gap: var(--space-2); min-width: 26px; min-height: 30px; color: var(--text); font-size: 0.9375rem; font-weight: 620; letter-spacing: -0.01em; text-decoration: none; }
  .brand svg { width: 22px; height: 22px; color: var(--accent); }
  main { max-width: 1040px; margin: 0 auto; padding: var(--space-6) var(--space-5) 120px; }
  h1 { margin: 0; font-size: var(--text-xl); font-weight: 660; line-height: 1.2; letter-spacing: -0.022em; overflow-wrap: anywhere; }
  .notice.row { justify-content: space-between; margin-bottom: var(--space-4); }
  @media (max-width: 600px) {
    .bar { padding: 0 var(--space-2) 0 var(--space-3); }
    main { padding: var(--space-5) var(--space-2) 80px; }
    h1 { font-size: 1.5rem; }
  }
  @media print {
    .bar { display: none; }
  }
`;

export const brand = html`<a class="brand" href=${HOME} aria-label="Petribook home">
  <svg viewBox="0 0 32 32" aria-hidden="true">
    <circle cx="16" cy="16" r="13" fill="none" stroke="currentColor" stroke-width="3.5" />
    <circle cx="16" cy="16" r="4.5" fill="currentColor" />
  </svg>
  <span class="wide">Petribook</span>
</a>`;

export const helpButton = html`<button class="quiet help" aria-label="Help" aria-haspopup="dialog" @click=${() => openHelp()}>
  ${icon(CircleHelp)}<span class="wide">Help</span>
</button>`;

export function formatTime(time: number, timeStyle: "short" | "medium" = "short"): string {
  return new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle });
}
