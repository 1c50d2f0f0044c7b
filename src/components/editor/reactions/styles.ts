import { css } from "lit";

export const reactionsStyles = css`
  :host { display: flex; flex-direction: column; min-height: 0; }
  .code { flex: 1; min-height: 96px; }
  .code .cm-placeholder { color: var(--muted); white-space: pre-wrap; }
  .remark { display: inline-block; margin-left: var(--space-4); color: var(--muted); font: var(--text-xs) var(--font); }
  .notice.row { flex: none; padding-block: var(--space-1); border-radius: 0; }
  .notice > .spacer { flex-basis: 20rem; }
  .notice button { flex: none; min-height: 26px; color: var(--text); }
  .wanting { flex: none; max-height: 108px; column-gap: var(--space-3); padding: var(--space-2) var(--space-3); overflow: auto; border-top: 1px solid var(--border); }
  .wanting label { display: flex; align-items: center; gap: 6px; }
  .wanting input { width: 76px; min-height: 26px; }
  footer { flex: none; padding: 6px var(--space-3); border-top: 1px solid var(--border); }
  footer .row { gap: 0 var(--space-3); }
  footer code { color: var(--text); font-variant-ligatures: none; }
`;
