import { html, LitElement, nothing, type PropertyValues } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { messageOf } from "../../cells/output.ts";
import type { SimulationSpec } from "../../engine/experiment/spec.ts";
import { Moment } from "../../engine/game/moment.ts";
import { DEFAULT_GAME_SEED, type Move, type Playthrough, type Script } from "../../engine/game/playthrough.ts";
import { counted } from "../../engine/wording.ts";
import type { Scene } from "../../views/net/scene.ts";
import type { Runner } from "../../workers/runner.ts";
import { rangeStyles } from "../styles/range.ts";
import { coloursPanel } from "./colours.ts";
import "../net/net-view.ts";
import { controls } from "../styles/controls.ts";
import { type Actions, explanationPanel } from "./explanation.ts";
import { eventLog } from "./log.ts";
import "./odes.ts";
import { outlookPanel } from "./outlook.ts";
import { Playback } from "./playback.ts";
import { specKey } from "./spec-key.ts";
import { Stage } from "./stage.ts";
import { gameStyles } from "./styles.ts";
import "./timeline.ts";
import { transportBar } from "./transport.ts";

/** The token game. A worker films the whole run, and again after each firing by hand; this element only shows it. */
@customElement("pb-game")
export class Game extends LitElement {
  static override styles = [controls, rangeStyles, gameStyles];

  @property({ attribute: false }) spec!: SimulationSpec;
  @property({ attribute: false }) runner!: Runner;
  /** A marking to start from, and firings to play first. */
  @property({ attribute: false }) script?: Script;
  @state() private shown?: { playthrough: Playthrough; stage: Stage; moves: readonly Move[]; end: number };
  @state() private problem?: string;
  /** The name of a transition of the unfolded net, or of a coloured place in the drawing. */
  @state() private selected?: string;
  @state() private filming?: AbortController;
  private readonly playback = new Playback(this);
  private key?: string;
  private solverSeed?: number;
  private seed = DEFAULT_GAME_SEED;

  private readonly actions: Actions = {
    select: (transition) => {
      this.selected = transition === undefined ? undefined : this.shown?.playthrough.board.transitions[transition].name;
    },
    fire: (transition) => this.fire(transition),
  };

  override connectedCallback(): void {
    super.connectedCallback();
    this.requestUpdate();
  }

  /** Work that is cut short starts again if the cell was only being moved. */
  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.filming?.abort();
    if (this.filming) this.key = undefined;
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (this.key !== undefined && !changed.has("spec") && !changed.has("script")) return;
    const key = specKey(this.spec) + JSON.stringify(this.script ?? {});
    if (key === this.key) return;
    const { seed } = this.spec.settings;
    if (seed !== this.solverSeed) this.seed = seed ?? DEFAULT_GAME_SEED;
    this.solverSeed = seed;
    this.key = key;
    void this.film([], this.script ? 0 : this.shown?.playthrough.frames[this.playback.cursor].time);
  }

  /** Then it shows the last move, or else the time that was on show. */
  private async film(moves: readonly Move[], time = 0): Promise<void> {
    this.filming?.abort();
    this.filming = new AbortController();
    const { signal } = this.filming;
    const settings = { ...this.spec.settings, seed: this.seed };
    try {
      const playthrough = await this.runner.task(
        "play",
        { ...this.spec, settings, moves, script: this.script },
        { signal },
      );
      const click = playthrough.events.findLast(({ kind }) => kind === "click");
      this.shown = { playthrough, stage: new Stage(playthrough), moves, end: settings.end };
      this.problem = undefined;
      this.playback.load(playthrough, settings.end);
      if (click) this.playback.jump(click.frame, true);
      else if (time > 0) this.playback.seek(time);
    } catch (error) {
      if (signal.aborted) return;
      this.playback.pause();
      this.problem = messageOf(error);
    }
    this.filming = undefined;
  }

  private restart(seed = this.seed): void {
    this.seed = seed;
    void this.film([]);
  }

  /** Moves that lie ahead are forgotten. */
  private fire(transition: number): void {
    const { shown, playback } = this;
    playback.pause();
    if (!shown || this.filming) return;
    const { board, frames, events } = shown.playthrough;
    const frame = frames[playback.cursor];
    if (!new Moment(board, frame).canFire(transition)) return;
    const made = events.slice(0, playback.past).filter(({ kind }) => kind === "click").length;
    void this.film([...shown.moves.slice(0, made), { steps: frame.steps, time: frame.time, transition }]);
  }

  /** A click fires a transition unless there is a choice of bindings, and explains it in any case. */
  private clicked(moment: Moment, instances: readonly number[] = []): void {
    const ready = instances.filter((transition) => moment.canFire(transition));
    this.actions.select(ready[0] ?? instances[0]);
    if (ready.length === 1) this.fire(ready[0]);
  }

  private renderBoard(stage: Stage, moment: Moment, selected?: string) {
    const { playback } = this;
    const hint = this.script?.firings?.length
      ? `Play or Step goes through the ${counted(this.script.firings.length, "given firing")}.`
      : `Green transitions can fire. Click one to fire it, or any other to see why not.${this.spec.net.colours ? " A place lists its colours." : ""}`;
    const flows = moment.board.transitions.some(({ flow }) => flow);
    const clicked = ({ detail: { name } }: CustomEvent<{ name: string }>) => {
      if (stage.coloursOf(name)) this.selected = name;
      else this.clicked(moment, stage.transitions.get(name));
    };
    return html`<div class="board">
      <div class="net">
        <pb-net-view
          label="Token game"
          .net=${this.spec.net}
          .marking=${stage.markingOf(playback)}
          .levels=${stage.levelsOf(moment)}
          .highlights=${stage.highlightsOf(moment, selected)}
          .overlay=${(scene: Scene) => stage.overlay(scene, moment, playback)}
          @node-click=${clicked}
        ></pb-net-view>
        <p class="hint" ?hidden=${selected !== undefined || playback.cursor > 0}>${hint}</p>
      </div>
      ${
        flows
          ? html`<section class="odes" aria-label="Equations in force">
              <h2>Equations in force</h2>
              <pb-game-odes .moment=${moment}></pb-game-odes>
            </section>`
          : nothing
      }
    </div>`;
  }

  protected override updated(): void {
    this.ariaBusy = String(this.filming !== undefined);
  }

  protected override render() {
    const { shown, playback, actions } = this;
    if (this.problem) return html`<p class="notice error" role="alert">${this.problem}</p>`;
    if (!shown) return html`<p class="empty">Setting up the game…</p>`;
    const { playthrough, stage } = shown;
    const { board, frames, stopped, random } = playthrough;
    if (board.transitions.length === 0)
      return html`<p class="empty blank">The game begins once the net has a transition.</p>`;
    const moment = new Moment(board, frames[playback.cursor]);
    const selected = board.transitions.findIndex(({ name }) => name === this.selected);
    const drawn = selected < 0 ? undefined : board.transitions[selected].drawn;
    const colours = stage.coloursOf(this.selected);
    return html`${transportBar({
      playback,
      time: moment.frame.time,
      seed: random ? this.seed : undefined,
      restart: (seed) => this.restart(seed),
      setSpeed: (speed) => {
        playback.speed = speed;
        this.requestUpdate();
      },
    })}
      ${stopped ? html`<p class="notice warning">${stopped}</p>` : nothing}
      <div class="table">
        ${this.renderBoard(stage, moment, colours ? this.selected : drawn)}
        <div class="side">
          ${drawn ? explanationPanel(moment, selected, stage.transitions.get(drawn) ?? [], actions) : nothing}
          ${colours ? coloursPanel(moment, colours, actions) : nothing}
          ${outlookPanel(moment, actions)}
        </div>
        <pb-game-timeline .playthrough=${playthrough} .frame=${moment.frame} .end=${shown.end}
          @seek=${({ detail }: CustomEvent<number>) => playback.seek(detail)}></pb-game-timeline>
        ${eventLog(playthrough, playback)}
      </div>`;
  }
}
