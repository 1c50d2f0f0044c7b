import { nothing, svg } from "lit";
import { keyed } from "lit/directives/keyed.js";
import type { Moment } from "../../engine/game/moment.ts";
import { brief } from "../../engine/game/numbers.ts";
import type { Board, Playthrough } from "../../engine/game/playthrough.ts";
import { isOutgoing, isStandard, isUpdate } from "../../engine/net/rules.ts";
import { pathData } from "../../views/net/route.ts";
import type { Scene } from "../../views/net/scene.ts";
import type { Mark } from "../net/layer.ts";
import type { Playback } from "./playback.ts";

const MOST_COLOURS_SHOWN = 4;
const MOST_TOKENS_SHOWN = 3;

/** The numbers of the instances of each drawn node. */
export function byDrawnName(instances: Board["places" | "transitions"]): Map<string, number[]> {
  const groups = new Map<string, number[]>(instances.map(({ drawn }) => [drawn, []]));
  for (const [index, { drawn }] of instances.entries()) groups.get(drawn)?.push(index);
  return groups;
}

export const sumAt = (numbers: readonly number[], indices: readonly number[]): number =>
  indices.reduce((sum, index) => sum + numbers[index], 0);

const overlayRules = svg`<style>
  .token { fill: var(--accent); stroke: var(--surface); opacity: 0; animation: travel linear; }
  .current { fill: none; stroke: var(--accent); stroke-linecap: round; stroke-dasharray: 0 7; }
  .current.moving { animation: flow 0.5s linear infinite; }
  .current.backward { animation-direction: reverse; }
  .timer { fill: none; stroke: var(--waiting); stroke-width: 2.5; }
  @keyframes travel { from { offset-distance: 0%; opacity: 1; } to { offset-distance: 100%; opacity: 1; } }
  @keyframes flow { to { stroke-dashoffset: -7; } }
  @media (prefers-reduced-motion: reduce) { .current.moving { animation: none; } }
</style>`;

/** What the drawing of the net shows of a playthrough. */
export class Stage {
  readonly places: ReadonlyMap<string, readonly number[]>;
  readonly transitions: ReadonlyMap<string, readonly number[]>;
  /** The most that each drawn place ever holds. */
  private readonly peaks = new Map<string, number>();

  constructor(private readonly playthrough: Playthrough) {
    const { board, frames } = playthrough;
    this.places = byDrawnName(board.places);
    this.transitions = byDrawnName(board.transitions);
    for (const [name, own] of this.places)
      this.peaks.set(
        name,
        frames.reduce((most, { marking }) => Math.max(most, sumAt(marking, own)), 0),
      );
  }

  /** Tokens that are on their way have left their places, and not yet arrived. */
  markingOf({ cursor, travel }: Playback): Map<string, number | string> {
    const { frames } = this.playthrough;
    const { marking } = frames[cursor];
    const shown = travel ? marking.map((held, place) => Math.min(held, frames[cursor - 1].marking[place])) : marking;
    return new Map([...this.places].map(([name, own]) => [name, this.multiset(own, shown)]));
  }

  /** The instances of a drawn place, if it is coloured. */
  coloursOf(name = ""): readonly number[] | undefined {
    const own = this.places.get(name);
    return own && this.playthrough.board.places[own[0]].colour !== undefined ? own : undefined;
  }

  levelsOf({ board, frame }: Moment): Map<string, number> {
    const continuous = [...this.places].filter(([, [place]]) => board.places[place].kind === "continuous");
    return new Map(continuous.map(([name, own]) => [name, sumAt(frame.marking, own) / (this.peaks.get(name) || 1)]));
  }

  highlightsOf(moment: Moment, selected?: string): Map<string, Mark> {
    const ready = [...this.transitions].filter(([, own]) => own.some((j) => moment.canFire(j)));
    const marks = new Map<string, Mark>(ready.map(([name]) => [name, "ok"]));
    if (selected && !marks.has(selected)) marks.set(selected, "accent");
    return marks;
  }

  overlay(scene: Scene, moment: Moment, playback: Playback) {
    return svg`${overlayRules}${this.currents(scene, moment, playback.playing)}${this.timers(scene, moment)}
      ${keyed(playback.travel, this.tokens(scene, playback))}`;
  }

  private multiset(own: readonly number[], marking: readonly number[]): number | string {
    const { places } = this.playthrough.board;
    if (places[own[0]].colour === undefined) return marking[own[0]];
    const held = own.filter((place) => marking[place] !== 0);
    const terms = held.slice(0, MOST_COLOURS_SHOWN).map((place) => `${brief(marking[place])}\`${places[place].colour}`);
    const rest = held.length > MOST_COLOURS_SHOWN ? [`… ${brief(sumAt(marking, own))} in all`] : [];
    return [...terms, ...rest].join("\n");
  }

  /** Beads along the arcs of each flow, larger for a faster one. */
  private currents({ arcs }: Scene, moment: Moment, moving: boolean) {
    const rates = new Map<string, number>();
    for (const [name, own] of this.transitions) {
      const flowing = own.filter((j) => moment.isFlowing(j));
      if (flowing.length > 0) rates.set(name, sumAt(moment.frame.values, flowing));
    }
    const fastest = Math.max(...[...rates.values()].map(Math.abs));
    return arcs
      .filter(({ arc }) => isStandard(arc))
      .map(({ arc, points, spline }) => {
        const rate = rates.get(arc.transition);
        if (!rate) return nothing;
        return svg`<path class="current ${moving ? "moving" : ""} ${rate < 0 ? "backward" : ""}"
        d=${pathData(points, spline)} stroke-width=${1.6 + 2 * Math.sqrt(Math.abs(rate) / fastest)} />`;
      });
  }

  /** A ring that closes as a delay runs out. */
  private timers({ nodes }: Scene, { board, frame }: Moment) {
    const running = [...frame.timers, ...frame.pending].filter(
      ({ transition }) => board.transitions[transition].kind !== "scheduled",
    );
    return nodes.map(({ node, round, x, y, width, height }) => {
      const own = round ? [] : running.filter(({ transition }) => board.transitions[transition].drawn === node.name);
      const done = Math.max(
        0,
        ...own.map(({ since, due }) => (due > since ? (frame.time - since) / (due - since) : 0)),
      );
      if (done === 0) return nothing;
      return svg`<rect class="timer" x=${x - width / 2 - 3.5} y=${y - height / 2 - 3.5} width=${width + 7} height=${height + 7}
        rx="3.5" pathLength="1" stroke-dasharray="${done} 1" />`;
    });
  }

  private tokens({ arcs }: Scene, { travel, cursor }: Playback) {
    if (!travel) return nothing;
    const { board, frames } = this.playthrough;
    const { drawn } = board.transitions[travel.transition];
    const [before, after] = [frames[cursor - 1].marking, frames[cursor].marking];
    const leg = 0.36 * travel.duration;
    const gap = 0.07 * travel.duration;
    return arcs.map(({ arc, points, spline }) => {
      if (arc.transition !== drawn || !isUpdate(arc.kind)) return nothing;
      const own = this.places.get(arc.place) ?? [];
      const moved = Math.ceil(Math.abs(sumAt(after, own) - sumAt(before, own)));
      const length = Math.min(MOST_TOKENS_SHOWN, arc.kind === "reset" ? moved : moved || 1);
      const start = isOutgoing(arc.kind) ? travel.duration - leg - (length - 1) * gap : 0;
      const style = (k: number) =>
        `offset-path: path("${pathData(points, spline)}"); animation-duration: ${leg}ms; animation-delay: ${start + k * gap}ms`;
      return Array.from({ length }, (_, k) => svg`<circle class="token" r="3.6" style=${style(k)} />`);
    });
  }
}
