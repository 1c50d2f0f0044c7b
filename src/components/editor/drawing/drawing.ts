import { html, nothing } from "lit";
import { customElement, property, query, state } from "lit/decorators.js";
import { classMap } from "lit/directives/class-map.js";
import { guard } from "lit/directives/guard.js";
import { keyOf, type NetElement, type Page, pathTo } from "../../../engine/edit/element.ts";
import type { Point } from "../../../engine/net/graphics.ts";
import { itemsOf, type SceneItem } from "../../../views/net/scene.ts";
import type { Menu } from "../../controls/menu.ts";
import "../../controls/menu.ts";
import { breadcrumb, breadcrumbStyles } from "../../net/breadcrumb.ts";
import { ARROWS, positionOf } from "../../net/navigate.ts";
import type { NetCanvas } from "../../net/net-canvas.ts";
import "../../net/net-canvas.ts";
import type { Gesture, Pointer, Press } from "../../net/pointers.ts";
import { controls } from "../../styles/controls.ts";
import { EditorPart } from "../editor-part.ts";
import type { Inspector } from "../inspector/inspector.ts";
import "../inspector/inspector.ts";
import { COMMANDS, type Command, freeSpot, isAvailable, nudge, PASTE, pasteHere } from "./commands.ts";
import { Connection, connectGesture, nodeNear, onPage } from "./connecting.ts";
import { ghostOf } from "./ghost.ts";
import { marksOf } from "./marks.ts";
import { openContextMenu } from "./menus.ts";
import { handles, selectGesture } from "./selecting.ts";
import { snapped } from "./snap.ts";
import type { Sketch, Stage } from "./stage.ts";
import { drawingStyles } from "./styles.ts";
import { advice, toolbar } from "./toolbar.ts";
import { COMMENT, chordOf, PAN, SELECT, TOOLS, type Tool } from "./tools.ts";

/** The palette, the canvas and the inspector. */
@customElement("pb-drawing")
export class Drawing extends EditorPart implements Stage {
  static override styles = [controls, breadcrumbStyles, drawingStyles];

  /** The editor fills the window. */
  @property({ type: Boolean }) expanded = false;
  @state() tool = SELECT;
  @state() snapping = true;
  @state() sketch: Sketch | undefined;
  @query("pb-net-canvas") canvas!: NetCanvas;
  @query("pb-inspector") private inspector?: Inspector;
  @query("pb-menu[bare]") private contextMenu!: Menu;
  pointer?: Point;
  /** An arc begun with a click or with Enter. */
  private connection?: Connection;
  /** What stays selected while the keyboard moves on. */
  private kept: readonly NetElement[] = [];
  private shownPage: Page;

  override connectedCallback(): void {
    super.connectedCallback();
    document.addEventListener("paste", this.pasted);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    document.removeEventListener("paste", this.pasted);
  }

  /** Outside a text field, browsers send a paste to wherever text was last selected, not to the focus. */
  private readonly pasted = (event: ClipboardEvent): void => {
    if (this.shadowRoot?.activeElement !== this.canvas || this.editing.readonly) return;
    event.preventDefault();
    void pasteHere(this, event.clipboardData?.getData("text/plain"));
  };

  enter(item: SceneItem, property?: string): void {
    if (item.element.type === "subnet" && !property) this.editing.open(item.element.id);
    else void this.inspector?.edit(property);
  }

  private choose(tool: Tool): void {
    this.tool = tool;
    this.connection = this.sketch = undefined;
    this.canvas.focus();
  }

  private add(at: Point): void {
    const { editing, tool } = this;
    editing.apply(`Add ${tool.label.toLowerCase()}`, (net) => tool.add?.(net, onPage(this, at)) ?? net);
    this.sketch = undefined;
    if (tool !== COMMENT) return;
    this.tool = SELECT;
    void this.inspector?.edit();
  }

  /** With an arc tool, the first click or Enter takes the source, and the second the target. */
  private connectAt(point: Point): void {
    const source = nodeNear(this, point);
    this.connection?.finish(point);
    this.connection =
      !this.connection && source && this.tool.arc ? new Connection(this, this.tool.arc, source) : undefined;
    this.connection?.aim(point);
  }

  private readonly gestures = (press: Press): Gesture => {
    const { tool, editing } = this;
    this.canvas.hold();
    this.kept = [];
    if (tool === PAN) return {};
    if (this.connection) return { click: () => this.connectAt(press) };
    const source = nodeNear(this, press);
    if (tool.arc && source)
      return { ...connectGesture(this, tool.arc, source, false), click: () => this.connectAt(press) };
    if (!tool.add || press.item?.type === "node" || press.item?.type === "note") return selectGesture(this, press);
    return { click: () => this.add(snapped(this, press, press, editing.scene.nodes).at) };
  };

  private readonly hovered = (pointer: Pointer | undefined): void => {
    this.pointer = pointer;
    if (pointer) this.connection?.aim(pointer);
    if (!this.tool.add) return;
    this.sketch = pointer && ghostOf(this, this.tool, pointer);
  };

  private focused({ detail: item }: CustomEvent<SceneItem>): void {
    this.editing.select([...this.kept.filter((element) => keyOf(element) !== item.key), item.element]);
    this.connection?.aim(positionOf(item));
  }

  private get current(): SceneItem | undefined {
    const last = this.editing.selection.at(-1);
    return last && itemsOf(this.editing.scene).find(({ key }) => key === keyOf(last));
  }

  private confirm(): void {
    const { current, tool } = this;
    if (tool.add) {
      const at = freeSpot(this);
      this.add(at);
      this.canvas.reveal(at);
    } else if (current && tool.arc && current.type === "node") this.connectAt(current);
    else if (current) this.enter(current);
  }

  /** Backs out of one thing, and tells whether there was any. */
  private escape(): boolean {
    const { editing } = this;
    if (this.canvas.cancelGesture()) return true;
    this.kept = [];
    if (this.connection) this.choose(this.tool);
    else if (this.tool !== SELECT) this.choose(SELECT);
    else if (editing.selection.length > 0) editing.select([]);
    else if (editing.page !== undefined) editing.open(pathTo(editing.net, editing.page).at(-2));
    else return false;
    return true;
  }

  private keyDown(event: KeyboardEvent): void {
    const { editing } = this;
    const chord = chordOf(event);
    const tool = editing.readonly ? undefined : TOOLS.find(({ keys }) => keys === chord);
    const command = COMMANDS.find(({ keys }) => keys?.includes(chord));
    const heading = event.shiftKey && ARROWS.get(event.key);
    if (tool || command || heading) this.canvas.hold();
    // The browser's own paste needs no permission to read the clipboard.
    if (command === PASTE) return void this.canvas.focus();
    if (tool) this.choose(tool);
    else if (command) this.run(command);
    else if (event.currentTarget !== this.canvas) return;
    else if (heading) nudge(this, heading);
    else if (chord === "Enter") this.confirm();
    else if (chord === "F2") void this.inspector?.edit();
    else if (chord === "X") this.kept = editing.selection;
    else if (chord !== "Escape" || !this.escape()) return;
    event.preventDefault();
    event.stopPropagation();
  }

  private run(command: Command): void {
    this.canvas.hold();
    this.canvas.focus();
    this.kept = [];
    if (isAvailable(command, this)) command.run(this);
  }

  private offerCommands(event: MouseEvent): void {
    openContextMenu(this.contextMenu, this, event, (command, at) => {
      this.pointer = at;
      this.run(command);
    });
  }

  protected override updated(): void {
    const { editing, canvas } = this;
    if (editing.page !== this.shownPage || editing.sought === "everything") {
      this.connection = this.sketch = undefined;
      canvas.fit();
    }
    this.shownPage = editing.page;
    const sought = editing.sought === "selection" && this.current;
    editing.sought = undefined;
    if (!sought) return;
    void canvas.updateComplete.then(() => {
      canvas.reveal(positionOf(sought), true);
      canvas.focus();
    });
  }

  private toolbar() {
    return toolbar(this, this.tool, {
      choose: (tool) => this.choose(tool),
      run: (command) => this.run(command),
      keyDown: (event) => this.keyDown(event),
      toggleSnapping: () => (this.snapping = !this.snapping),
    });
  }

  protected override render() {
    const { editing, tool, sketch } = this;
    const { net, scene, selection, problems, readonly } = editing;
    const last = selection.at(-1);
    const isEmpty = scene.nodes.length + scene.notes.length === 0 && !readonly && tool === SELECT;
    return html`${readonly ? nothing : guard([tool, this.snapping, selection, scene], () => this.toolbar())}
      <div class="body">
        <div class="paper">
          <pb-net-canvas
            class=${classMap({ adding: !!tool.add, connecting: !!tool.arc, panning: tool === PAN || readonly })}
            .scene=${scene}
            .marks=${guard([sketch?.marks, scene, selection, problems], () => sketch?.marks ?? marksOf(editing))}
            .cursor=${last && keyOf(last)}
            .overlay=${sketch ? sketch.overlay : this.canvas && !tool.add && !tool.arc ? handles(this) : undefined}
            .capturing=${this.expanded}
            .gestures=${this.gestures}
            .onHover=${this.hovered}
            @keydown=${{ handleEvent: (event: KeyboardEvent) => this.keyDown(event), capture: true }}
            @contextmenu=${this.offerCommands}
            @item-focus=${this.focused}
            @zoom-change=${() => this.requestUpdate()}
          ></pb-net-canvas>
          ${
            isEmpty
              ? html`<p class="empty"><strong>Nothing is drawn here yet</strong>Choose a place or a transition above, then click here.
            ${editing.page === undefined && !net.colours ? html`<button @click=${() => editing.show({ pane: "reactions" })}>Or type reactions</button>` : nothing}</p>`
              : nothing
          }
          ${breadcrumb(net, editing.page, (page) => editing.open(page))}
          <pb-menu bare label="Actions" @menu-leave=${() => this.canvas.focus()}></pb-menu>
          <div class="advice" role="status">${advice(tool, this.connection !== undefined, sketch?.objection)}</div>
        </div>
        ${readonly && !last ? nothing : html`<pb-inspector .editing=${editing} @inspector-leave=${() => this.canvas.focus()} @focusin=${() => this.canvas.hold()}></pb-inspector>`}
      </div>`;
  }
}
