import { css } from "lit";

/** For each analysis: findings on the left, and the net that they are shown on at the right. */
export const analysisStyles = css`
  :host { display: block; container-type: inline-size; }
  h2, p, ul { margin: 0; padding: 0; list-style: none; }
  h2 { font-size: var(--text-sm); font-weight: 600; }
  .muted { color: var(--muted); font-weight: 400; }
  .split { display: grid; grid-template-columns: minmax(0, 5fr) minmax(0, 6fr); }
  .findings { position: relative; display: flex; flex-direction: column; gap: var(--space-4); height: 380px; padding: var(--space-3) var(--space-4); overflow: auto; overflow-wrap: anywhere; }
  .findings > * { flex: none; }
  .findings section:not([hidden]) { display: flex; flex-direction: column; gap: var(--space-1); }
  .choices button { justify-content: start; width: calc(100% + 16px); min-height: 28px; margin: 0 -8px; padding: 3px 8px; border: 0; background: none; font-weight: 400; text-align: left; white-space: normal; }
  pb-net-view { height: 380px; border-left: 1px solid var(--border); }
  @container (width < 720px) {
    .split { grid-template-columns: minmax(0, 1fr); }
    .findings { height: auto; max-height: 380px; }
    pb-net-view { height: 280px; border-top: 1px solid var(--border); border-left: 0; }
  }
`;
