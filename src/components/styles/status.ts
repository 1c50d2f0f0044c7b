import { css } from "lit";
import type { Output } from "../../cells/output.ts";

const WORDS = { fresh: "Up to date", running: "Running", stale: "Stale", failed: "Failed" };

export const statusWord = ({ status, inherited }: Output, hasJob = true): string =>
  status === "running" && inherited && hasJob ? "Waiting" : WORDS[status];

/** The dot before a cell's status, and the colours of what a cell is to the selected one. */
export const statusStyles = css`
  .status { display: inline-flex; flex: none; align-items: center; gap: 6px; color: var(--muted); font-size: var(--text-xs); font-weight: 400; }
  .status::before { content: ""; width: 7px; height: 7px; border-radius: 50%; background: var(--ok); }
  .status.running::before { background: var(--accent); }
  .status.stale::before { background: var(--warning); }
  .status.failed::before { background: var(--error); }
  .status.stale { color: var(--warning); }
  .status.failed { color: var(--error); }
  /* Quick runs would make it flicker. */
  .status.running span { animation: appear 0.2s 0.25s backwards; }
  @keyframes appear { from { opacity: 0; } }
  .input { --relation: light-dark(#0b6f73, #6cc7c9); }
  .dependant { --relation: light-dark(#7646b5, #c3a6f2); }
`;
