import { css, html, nothing } from "lit";
import { textOf } from "../controls/events.ts";

type Group = readonly [label: string, names: readonly string[]];

/** A select that acts as a button with a long list. */
export function adder(label: string, groups: readonly Group[], add: (name: string) => void) {
  const filled = groups.filter(([, names]) => names.length > 0);
  const choose = (event: Event) => {
    add(textOf(event));
    (event.target as HTMLSelectElement).selectedIndex = 0;
  };
  if (filled.length === 0) return nothing;
  return html`<select aria-label=${label} @change=${choose}>
    <option hidden>${label}</option>
    ${filled.map(([group, names]) => html`<optgroup label=${group}>${names.map((name) => html`<option value=${name}>${name}</option>`)}</optgroup>`)}
  </select>`;
}

export const adderStyles = css`
  .adders { gap: 0 var(--space-4); }
  .adders select { field-sizing: content; margin-left: -9px; border-color: transparent; color: var(--muted); font-weight: 500; cursor: pointer; }
  .adders select:hover { background-color: var(--sunken); }
  @media print { .adders { display: none !important; } }
`;
