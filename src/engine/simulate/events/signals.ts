import type { Links } from "../../compile/links.ts";
import { Role } from "../../compile/roles.ts";
import { sumOf } from "../../compile/totals.ts";
import type { ZenoDetector } from "../diagnose/zeno.ts";
import type { Jumps } from "../jumps/jumps.ts";
import type { Sliding } from "../sliding/sliding.ts";
import { readersAmong } from "../state/members.ts";
import type { RunState } from "../state/state.ts";
import type { Switches } from "../state/switches.ts";
import type { EventQueue } from "./event-queue.ts";
import type { Immediates } from "./immediates.ts";
import type { Timers } from "./timers.ts";

interface Listeners {
  readonly switches: Switches;
  readonly sliding: Sliding;
  readonly jumps: Jumps;
  readonly immediates: Immediates;
  readonly queue: EventQueue;
  readonly timers: Timers;
  readonly zeno: ZenoDetector;
  readonly implied?: { settle(changed: (place: number) => void, test: () => void): void };
}

/** Tells of changes to whatever reads them: first surfaces, so that no transition sees a half-made change. */
export class Signals {
  /** From a signal to the immediate transitions, events and deterministic transitions that read it. */
  readonly urgentReaders: Links;
  private readonly queue: Int32Array;
  private readonly queued: Uint8Array;
  private length = 0;

  constructor(
    private readonly state: RunState,
    private readonly listeners: Listeners,
  ) {
    const { roles, readers } = state.program;
    this.urgentReaders = readersAmong(
      state.machine,
      "urgent",
      (j) => roles[j] >= Role.IMMEDIATE && roles[j] <= Role.DETERMINISTIC,
    );
    this.queue = new Int32Array(readers.starts.length);
    this.queued = new Uint8Array(readers.starts.length);
  }

  begin(): void {
    this.length = 0;
    this.queued.fill(0);
  }

  changed(signal: number): void {
    if (this.queued[signal]) return;
    this.queued[signal] = 1;
    this.queue[this.length++] = signal;
  }

  switched(surface: number): void {
    this.changed(this.state.program.placeCount + 1 + surface);
  }

  /** Call at a crossing. It may have emptied the last instance of a kept total, which then holds only round-off. */
  emptyTotals(): void {
    const { marking, program } = this.state;
    for (const total of program.keptTotals) {
      if (marking[total.place] === 0 || sumOf(total, marking) !== 0) continue;
      marking[total.place] = 0;
      this.changed(total.place);
    }
  }

  spread(): void {
    const { queue, queued } = this;
    const { jumps } = this.listeners;
    if (this.state.program.surfaceCount > 0) this.updateSurfaces();
    if (this.listeners.implied) this.updateImplied();
    for (let i = 0; i < this.length; i++) {
      const signal = queue[i];
      queued[signal] = 0;
      jumps.changed(signal);
      if (this.urgentReaders.starts[signal + 1] > this.urgentReaders.starts[signal]) this.updateUrgent(signal);
    }
    this.length = 0;
  }

  private updateImplied(): void {
    this.listeners.implied?.settle(
      (place) => this.changed(place),
      () => this.updateSurfaces(),
    );
  }

  private updateSurfaces(): void {
    const { starts, targets } = this.state.program.surfaceReaders;
    for (let i = 0; i < this.length; i++) {
      const signal = this.queue[i];
      for (let k = starts[signal]; k < starts[signal + 1]; k++) this.reclassify(targets[k]);
    }
  }

  /** Depth first, since a surface that reads a switch must see its last value. */
  private reclassify(surface: number): void {
    const { switches, sliding, zeno } = this.listeners;
    const { placeCount, surfaceReaders } = this.state.program;
    sliding.stop(surface);
    if ((zeno.isAtLimit(surface) && this.keepsSide(surface)) || !switches.classify(surface)) return;
    this.switched(surface);
    const signal = placeCount + 1 + surface;
    for (let k = surfaceReaders.starts[signal]; k < surfaceReaders.starts[signal + 1]; k++)
      this.reclassify(surfaceReaders.targets[k]);
  }

  /** Leaves the surface on its side, if a firing has moved the marking off it by less than the tolerance. */
  private keepsSide(surface: number): boolean {
    const { switches, zeno } = this.listeners;
    const gap = switches.measure(surface);
    const distance = Math.abs(gap - switches.level[surface]);
    if (!(distance > 0 && distance <= switches.toleranceOf(surface))) return false;
    switches.put(surface, switches.side[surface], gap);
    zeno.passedLimit();
    return true;
  }

  private updateUrgent(signal: number): void {
    const { starts, targets } = this.urgentReaders;
    for (let i = starts[signal]; i < starts[signal + 1]; i++) {
      const transition = targets[i];
      const role = this.state.program.roles[transition];
      if (role === Role.IMMEDIATE) this.listeners.immediates.update(transition);
      else if (role === Role.EVENT) this.listeners.queue.update(transition);
      else this.listeners.timers.update(transition);
    }
  }
}
