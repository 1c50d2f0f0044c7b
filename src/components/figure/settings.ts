import { css, html, nothing } from "lit";
import { ArrowUp, X } from "lucide";
import type { Composed } from "../../views/figure/compose.ts";
import { columnsOf } from "../../views/figure/panels.ts";
import { type FigureSpec, letterOf, type PanelSpec, SIZES } from "../../views/figure/spec.ts";
import { icon } from "../controls/icon.ts";
import { asChoices, select } from "../controls/select.ts";
import { checkbox, choicesOf, field, numberInput, textInput } from "../view/fields.ts";
import { legendFields, POSITIONS, TEX_HINT } from "../view/panel.ts";

type Change = (fields: Partial<FigureSpec>, label: string, merge?: string) => void;

const LETTERS = choicesOf({ upper: "A, B, C", lower: "a, b, c", none: "None" });
const SHARINGS = choicesOf({ own: "Each its own", rows: "Shared in a row", all: "Shared by all" });
const X_SHARINGS = choicesOf({ own: "Each its own", all: "Shared" });

export const settingsStyles = css`
  .settings .fields { grid-template-columns: repeat(auto-fill, minmax(118px, 1fr)); gap: var(--space-2) var(--space-3); }
  @container (width > 420px) { .panel .field:has(> input) { grid-column: span 2; } }
  .settings .check { align-self: end; }
  .field > span { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
  .panel { display: grid; grid-template-columns: 16px 1fr auto; align-items: start; gap: var(--space-2); }
  .panel > :is(h2, .buttons) { display: flex; align-items: center; height: 30px; margin-top: 22px; }
  .panel details { grid-column: 2; }
  .panel summary { font-size: var(--text-xs); }
  .panel details[open] > summary { margin-bottom: var(--space-2); }
`;

export function layoutFields(figure: FigureSpec, change: Change) {
  const set = (fields: Partial<FigureSpec>) => change(fields, "Lay out the figure", Object.keys(fields).join());
  const size = (name: keyof typeof SIZES, label: string, usual: number | undefined = SIZES[name].usual) => {
    const options = { ...SIZES[name], placeholder: usual?.toString(), integer: name === "columns" };
    return field(
      label,
      numberInput(label, figure[name], (value) => set({ [name]: value }), options),
    );
  };
  const { panels, letters = panels.length > 1 ? "upper" : "none", shareX, shareY = "own", notes = true } = figure;
  return html`<div class="fields">
    ${size("width", "Width (mm)")}${size("height", "Plot height (mm)")}${size("typeSize", "Type size (pt)")}
    ${size("columns", "Columns", columnsOf({ panels }))}${size("dpi", "Resolution (dpi)")}
    ${field(
      "Letters",
      select("Letters", LETTERS, letters, (letters) => set({ letters })),
    )}
    ${field(
      "X axes",
      select("X axes", X_SHARINGS, shareX ? "all" : "own", (how) => set({ shareX: how === "all" || undefined })),
    )}
    ${field(
      "Y axes",
      select("Y axes", SHARINGS, shareY, (how) => set({ shareY: how === "own" ? undefined : how })),
    )}
    ${checkbox("Notes", notes, (on) => set({ notes: on ? undefined : false }))}
  </div>`;
}

interface Offer {
  readonly cells: readonly string[];
  /** By panel. */
  readonly pictures: readonly (readonly string[])[];
  readonly legends?: Composed["legends"];
}

export function panelList(figure: FigureSpec, { cells, pictures, legends }: Offer, change: Change) {
  const { panels } = figure;
  const rows = panels.map((panel, index) => {
    const letter = letterOf(index, figure);
    const set = (part: Partial<PanelSpec>, merge = Object.keys(part).join()) =>
      change({ panels: panels.with(index, { ...panel, ...part }) }, "Change a panel", `${index} ${merge}`);
    const text = (name: "title" | "xLabel" | "yLabel", label: string) =>
      field(
        label,
        textInput(`${label} of panel ${letter}`, panel[name], (value) => set({ [name]: value }), "auto"),
      );
    const rename = (name: string, label?: string) => {
      const others = panel.names?.filter((each) => each.name !== name) ?? [];
      set({ names: label ? [...others, { name, label }] : others }, `name ${name}`);
    };
    const own = pictures[index] ?? [];
    const span = { min: 1, max: SIZES.columns.max, integer: true, placeholder: "1" };
    const up = () => change({ panels: panels.toSpliced(index - 1, 2, panel, panels[index - 1]) }, "Move a panel");
    const legend = (legend: PanelSpec["legend"] | "") => set({ legend: legend || undefined });
    return html`<div class="panel" role="group" aria-label="Panel ${letter}">
      <h2>${letter}</h2>
      <div class="fields">
        ${field(
          "Shows",
          select(`Cell of panel ${letter}`, asChoices(cells), panel.cell, (cell) => set({ cell, picture: undefined })),
        )}
        ${
          own.length > 1
            ? field(
                "Picture",
                select(`Picture of panel ${letter}`, asChoices(own), panel.picture ?? own[0], (picture) =>
                  set({ picture }),
                ),
              )
            : nothing
        }
        ${text("title", "Title")}
        ${field(
          "Columns",
          numberInput(`Columns of panel ${letter}`, panel.span, (span) => set({ span }), span),
        )}
      </div>
      <div class="buttons">
        <button class="icon" aria-label="Move panel ${letter} up" ?disabled=${index === 0} @click=${up}>${icon(ArrowUp)}</button>
        <button class="icon" aria-label="Remove panel ${letter}" @click=${() => change({ panels: panels.toSpliced(index, 1) }, "Remove a panel")}>${icon(X)}</button>
      </div>
      <details ?hidden=${own[0] === "net"}>
        <summary>Labels and legend</summary>
        <div class="fields">
          ${text("xLabel", "X label")}${text("yLabel", "Y label")}
          ${field("Legend", select(`Legend of panel ${letter}`, [["", "As in its cell"], ...POSITIONS], panel.legend ?? "", legend))}
          ${legendFields(legends?.[index], panel.names, rename)}
        </div>
      </details>
    </div>`;
  });
  return html`${rows}<p class="hint">${TEX_HINT}</p>`;
}
