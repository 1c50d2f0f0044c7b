import { css } from "lit";

/** A heading over a grid of cards. */
export const shelf = css`
  h2 { margin: var(--space-6) 0 var(--space-3); font-size: var(--text-md); font-weight: 620; }
  .cards { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(270px, 100%), 1fr)); gap: var(--space-4); }
`;
