import { css, html, LitElement, nothing } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { Check, Download, Ellipsis, RotateCcw } from "lucide";
import { cellsOf, type Notebook } from "../../cells/notebook.ts";
import { messageOf } from "../../cells/output.ts";
import { readNotebook } from "../../cells/read.ts";
import { newId, type StoredNotebook } from "../../cells/storage/database.ts";
import { isSameNotebook, type Library } from "../../cells/storage/library.ts";
import { onStoredChange } from "../../cells/storage/tabs.ts";
import { NOTEBOOK_EXTENSION, writeNotebook } from "../../cells/write.ts";
import { LESSONS, loadExample } from "../app/examples.ts";
import { copyOf } from "../app/lesson-copies.ts";
import { formatRoute } from "../app/route.ts";
import { download } from "../controls/download.ts";
import { icon } from "../controls/icon.ts";
import type { MenuItem } from "../controls/menu.ts";
import { toast } from "../controls/toast.ts";
import { answerDigest, keepSolution, solutionOf } from "../game/progress.ts";
import { controls } from "../styles/controls.ts";
import "./card.ts";
import { shelf } from "./shelf.ts";

/** A lesson that the student has worked on. */
interface Begun {
  readonly name: string;
  readonly lesson: Notebook;
  readonly copy: StoredNotebook;
  readonly solved: boolean;
  /** The copy no longer holds the answer that was right. */
  readonly changed: boolean;
}

/** A copy that cannot be read has none. */
function answersIn({ text }: StoredNotebook) {
  try {
    const notebook = readNotebook(text);
    return cellsOf(notebook, "game").flatMap((cell) => {
      const { question } = cell;
      return question ? { question, answer: answerDigest(notebook, cell), solution: solutionOf(question) } : [];
    });
  } catch {
    return [];
  }
}

async function progressIn(name: string, records: readonly StoredNotebook[]): Promise<Begun[]> {
  const lesson = await loadExample(name);
  const copy = copyOf(name, lesson, records);
  if (!copy) return [];
  const answers = answersIn(copy);
  const solved = answers.length > 0 && answers.every(({ solution }) => solution);
  if (!solved && isSameNotebook(copy.text, writeNotebook(lesson))) return [];
  return [{ name, lesson, copy, solved, changed: answers.some(({ answer, solution }) => answer !== solution?.answer) }];
}

/** The course, and how far the student has come. */
@customElement("pb-lessons")
export class Lessons extends LitElement {
  static override styles = [
    controls,
    shelf,
    css`
      :host { display: block; }
      header.row { align-items: baseline; column-gap: var(--space-3); }
      header button { align-self: end; margin-bottom: var(--space-2); }
      [slot="note"] { margin-top: var(--space-2); }
      .chip { background: var(--accent-soft); color: var(--accent); font-weight: 550; }
      .chip.solved { background: color-mix(in srgb, var(--ok) 10%, transparent); color: var(--ok); }
      .chip svg { width: 12px; height: 12px; }
    `,
  ];

  @property({ attribute: false }) library!: Library;
  @state() private begun: readonly Begun[] = [];
  private listening?: AbortController;

  override connectedCallback(): void {
    super.connectedCallback();
    this.listening = new AbortController();
    const { signal } = this.listening;
    onStoredChange(() => document.hidden || this.refresh(), signal);
    addEventListener("storage", () => this.refresh(), { signal });
    void this.refresh();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.listening?.abort();
  }

  private async refresh(): Promise<void> {
    const records = await this.library.list().catch(() => []);
    const each = records.length > 0 ? LESSONS.map((name) => progressIn(name, records).catch(() => [])) : [];
    this.begun = (await Promise.all(each)).flat();
  }

  private async act(work: () => Promise<unknown>): Promise<void> {
    await work().catch((error) => toast({ text: messageOf(error), error: true }));
    await this.refresh();
  }

  private async startOver({ name, lesson, copy }: Begun): Promise<void> {
    const put = async ({ title, text }: Pick<StoredNotebook, "title" | "text">) => {
      const { id, revision } = (await this.library.record(copy.id)) ?? copy;
      const stamp = { writer: newId(), modified: Date.now(), milestone: true };
      await this.library.save({ id, revision, title, text, origin: name, ...stamp });
    };
    const answers = answersIn(copy);
    await put({ title: lesson.title, text: writeNotebook(lesson) });
    for (const { question } of answers) keepSolution(question, undefined);
    const undo = () => {
      for (const { question, solution } of answers) keepSolution(question, solution);
      return this.act(() => put(copy));
    };
    toast({ text: "The lesson is as new. Your work is under its Earlier versions.", undo });
  }

  private async downloadAll(): Promise<void> {
    const { zipped } = await import("../../formats/petab/write.ts");
    const files = this.begun.map(({ name, copy }) => [name.replace(/^.*\//, "") + NOTEBOOK_EXTENSION, copy.text]);
    download("answers.zip", new Blob([zipped({ files: Object.fromEntries(files), losses: [] })]));
  }

  private renderProgress(begun: Begun) {
    const { lesson, copy, solved, changed } = begun;
    const save = () => download(copy.title + NOTEBOOK_EXTENSION, copy.text, "application/json");
    const items: MenuItem[] = [
      { label: "Download my answer", icon: Download, action: save },
      { label: "Start over", icon: RotateCcw, action: () => this.act(() => this.startOver(begun)) },
    ];
    return html`<p class="hint row" slot="note">
        ${solved ? html`<span class="chip solved">${icon(Check)}Solved</span>` : html`<span class="chip">Started</span>`}
        ${solved && changed ? "and changed since" : nothing}
      </p>
      <pb-menu compact label="Actions for lesson ${lesson.title}" .icon=${Ellipsis} .items=${items}></pb-menu>`;
  }

  private renderCard(key: string) {
    const begun = this.begun.find(({ name }) => name === key);
    return html`<pb-card href=${formatRoute({ page: "example", key })} .load=${() => loadExample(key)}>
      ${begun ? this.renderProgress(begun) : nothing}
    </pb-card>`;
  }

  protected override render() {
    const solved = this.begun.filter((begun) => begun.solved).length;
    const summary = html`<span class="hint spacer">${solved} of ${LESSONS.length} solved</span>
      <button class="quiet" @click=${() => this.act(() => this.downloadAll())}>${icon(Download)}Download my answers</button>`;
    return html`<header class="row"><h2>Lessons</h2>${this.begun.length > 0 ? summary : nothing}</header>
      <div class="cards">${LESSONS.map((key) => this.renderCard(key))}</div>`;
  }
}
