import { html, nothing } from "lit";
import { Crosshair, Trash2 } from "lucide";
import { styleOf } from "../../../engine/edit/add.ts";
import { type NetElement, nodeElement } from "../../../engine/edit/element.ts";
import { type Column, fieldIn, rowFields, type Table } from "../../../engine/edit/paste-cells.ts";
import { remove, removeDeclared } from "../../../engine/edit/remove.ts";
import { isOutgoing } from "../../../engine/net/rules.ts";
import { describeSubject } from "../../../engine/problem.ts";
import { icon } from "../../controls/icon.ts";
import type { Edit, Editing } from "../editing.ts";
import { fieldControl, problemsOf } from "../field-control.ts";
import { type Convertible, kindPicker } from "../inspector/kinds.ts";
import { overrideNotes } from "../overrides.ts";
import { problemList } from "../problems.ts";

export const isDrawn = (table: Table): table is Convertible =>
  table === "place" || table === "transition" || table === "arc";

function kindCell(editing: Editing, table: Convertible, row: number, title: string) {
  const { net } = editing;
  const item = { place: net.places, transition: net.transitions, arc: net.arcs }[table][row];
  const element: NetElement =
    "name" in item ? nodeElement("marking" in item ? "place" : "transition", item.name) : { ...item, type: "arc" };
  const kind = "name" in item ? item.kind : styleOf(item.kind);
  return html`<td>${kindPicker(editing, table, `Kind of ${title}`, [kind], [element])}</td>`;
}

/** One row of a table, and below it its problems. */
export function tableRow(editing: Editing, table: Table, row: number, columns: readonly Column[]) {
  const fields = rowFields(editing.net, table, row);
  const { subject } = fields[0];
  const title = subject.type === "arc" ? describeSubject(subject) : subject.name;
  const cell = (column: Column, index: number) => {
    const field = fieldIn(fields, column);
    return html`<td class=${column.property} data-column=${index}>
      ${field ? fieldControl(editing, field, `${column.label} of ${title}`, true) : nothing}
    </td>`;
  };
  const ends =
    subject.type === "arc"
      ? isOutgoing(subject.kind)
        ? [subject.transition, subject.place]
        : [subject.place, subject.transition]
      : [];
  const removal: Edit = (net) =>
    subject.type === "arc" ? remove(net, [subject]) : removeDeclared(net, subject.type, subject.name);
  const problems = problemsOf(editing.problems, subject);
  const notes = overrideNotes(editing, subject);
  return html`<tr data-row=${row}>
      ${ends.map((name) => html`<td><span>${name}</span></td>`)}
      ${columns.map(cell)}
      ${isDrawn(table) ? kindCell(editing, table, row, title) : nothing}
      <td class="buttons">${
        isDrawn(table)
          ? html`<button class="icon" aria-label="Show ${title} in the drawing" title="Show in the drawing" @click=${() => editing.reveal(subject)}>${icon(Crosshair)}</button>`
          : nothing
      }${
        editing.readonly
          ? nothing
          : html`<button class="icon" aria-label="Delete ${title}" title="Delete" @click=${() => editing.apply("Delete", removal)}>${icon(Trash2)}</button>`
      }</td>
    </tr>
    ${problems.length + notes.length > 0 ? html`<tr class="faults"><td colspan="99">${problemList(editing, problems, false)}${notes}</td></tr>` : nothing}`;
}
