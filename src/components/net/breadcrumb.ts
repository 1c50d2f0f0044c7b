import { css, html, nothing } from "lit";
import { ChevronRight } from "lucide";
import { type Page, pathTo } from "../../engine/edit/element.ts";
import type { Net } from "../../engine/net/net.ts";
import { icon } from "../controls/icon.ts";

export const breadcrumbStyles = css`
  .breadcrumb {
    position: absolute;
    top: var(--space-2);
    left: var(--space-2);
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    border: 1px solid var(--border);
    border-radius: 8px;
    background: var(--surface);
    color: var(--muted);
  }
  .breadcrumb button { min-height: 28px; }
  .breadcrumb button[aria-current] { color: var(--text); }
`;

export function pageName(net: Net, page: Page): string {
  return net.subnets?.find(({ id }) => id === page)?.name ?? "Top level";
}

/** The way from the top page down to `page`; nothing on the top page itself. */
export function breadcrumb(net: Net, page: Page, open: (page: Page) => void) {
  if (page === undefined) return nothing;
  return html`<nav class="breadcrumb" aria-label="Subnet path">
    ${[undefined, ...pathTo(net, page)].map(
      (id, i) => html`${i > 0 ? icon(ChevronRight) : nothing}
        <button class="quiet" aria-current=${id === page ? "page" : nothing} @click=${() => open(id)}>${pageName(net, id)}</button>`,
    )}
  </nav>`;
}
