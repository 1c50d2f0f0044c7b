import { css } from "lit";

export const dataStyles = css`
  :host { position: relative; display: flex; flex-direction: column; gap: var(--space-2); padding: var(--space-1) var(--space-4) var(--space-3); }
  .blank { display: grid; justify-items: center; gap: var(--space-3); padding: var(--space-5); border: 1px dashed var(--border-strong); border-radius: var(--radius); color: var(--muted); text-align: center; }
  .blank p { margin: 0; }
  .blank .row { justify-content: center; color: var(--text); }
  :host([dropping])::after {
    content: "Drop to put the table here";
    position: absolute;
    z-index: 91;
    inset: 0 var(--space-2) var(--space-2);
    display: grid;
    place-content: center;
    border: 2px dashed var(--accent);
    border-radius: var(--radius);
    background: var(--accent-soft);
    color: var(--accent);
    pointer-events: none;
  }
  .title { max-height: 4.5em; margin: 0; overflow: auto; color: var(--muted); overflow-wrap: anywhere; white-space: pre-line; }
  .foot { gap: var(--space-1) var(--space-2); }
  .foot > .hint { flex: 1 1 260px; overflow-wrap: anywhere; }
  .foot > .row { gap: 0; }
  .row > button { max-width: 100%; overflow: hidden; }
  .notice button { min-height: 26px; color: var(--text); }
  .details { padding: var(--space-3) 0 var(--space-1); border-top: 1px solid var(--border); }
  fieldset { min-width: 0; margin: 0; padding: 0; border: 0; }
  legend { margin-bottom: var(--space-1); padding: 0; font-weight: 500; overflow-wrap: anywhere; }
  .fields { grid-template-columns: repeat(auto-fill, minmax(150px, 1fr)); }
  .field > span { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
  .wide { grid-column: span 2; }
  textarea { field-sizing: content; max-height: 8em; padding-block: 4px; resize: none; }
  @container cell (width < 560px) {
    .wide { grid-column: 1 / -1; }
  }
  @media print {
    .foot > .row { display: none; }
  }
`;
