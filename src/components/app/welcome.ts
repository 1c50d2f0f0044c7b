import { css, html } from "lit";

export const welcomeStyles = css`
  .welcome { justify-content: center; gap: 0 var(--space-4); padding: 4px var(--space-4); background: var(--accent-soft); text-align: center; }
  .welcome a { padding: 3px 0; font-weight: 600; }
  @media print {
    .welcome { display: none; }
  }
`;

/** A first visit begins in an example, and this stands above it. */
export const welcome = html`<aside class="welcome row" aria-label="Welcome">
  <span>Petribook is a notebook for hybrid Petri nets: draw one, move a slider, and watch it run.</span>
  <a href="#/examples">Examples</a><a href="#/lessons">Lessons</a><a href="#/">Start your own</a>
</aside>`;
