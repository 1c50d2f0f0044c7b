import { css } from "lit";

export const tableStyles = css`
  :host { display: flex; min-height: 0; }
  .list { display: flex; flex: none; flex-direction: column; gap: 2px; width: 168px; padding: var(--space-2); overflow: auto; border-right: 1px solid var(--border); }
  .list button { flex: none; justify-content: space-between; }
  .list .hint { color: inherit; font-weight: 400; }
  .list .faulty { color: var(--error); font-weight: 600; }
  .main { display: flex; flex: 1; flex-direction: column; min-width: 0; min-height: 0; }
  .actions { padding: var(--space-2); }
  .actions input { width: 150px; }
  .scroller { flex: 1; overflow: auto; padding: 0 var(--space-2) var(--space-2); }
  .scroller:focus-visible { outline-offset: -2px; }
  .scroller > .hint { padding: var(--space-3) var(--space-2); }

  table { width: 100%; }
  thead th { position: sticky; top: 0; z-index: 1; padding: 0 1px; border: 0; background: var(--surface); box-shadow: 0 1px var(--border); white-space: nowrap; }
  thead th > span { display: block; padding: 6px 9px; }
  thead button.quiet { gap: var(--space-1); padding: 0 var(--space-2); }
  th.name, th.comment, th.group, th.parameters { width: 16%; }
  th.values, th.condition, th.guard { min-width: 90px; }
  thead th.narrow { width: 1%; white-space: normal; }
  .set { display: flex; align-items: center; }
  .set pb-text-field { flex: 1; min-width: 70px; }
  td { padding: 1px; border-bottom: 1px solid var(--border); vertical-align: top; }
  td > pb-text-field { min-width: 84px; }
  td.name > pb-text-field { min-width: 124px; }
  td.rates > pb-text-field, td.body > pb-text-field { min-width: 170px; }
  td > select { max-width: none; border-color: transparent; }
  td > select:hover { border-color: var(--border-strong); }
  td > input[type="checkbox"] { margin: 8px 9px 0; }
  td > span { display: block; padding: 5px 9px; }
  td.buttons { white-space: nowrap; text-align: right; }
  tr:not(:hover, :focus-within) > td.buttons > button { opacity: 0.4; }
  tr:has(+ .faults) > td { border-bottom: 0; }
  .faults > td { padding: 0 9px 2px; }

  @container (max-width: 640px) {
    :host { flex-direction: column; }
    .list { flex-direction: row; width: auto; border-right: 0; border-bottom: 1px solid var(--border); }
  }
`;
