import { anyMarked, indicesWhere, markAll } from "../../compile/links.ts";
import type { Program } from "../../compile/program.ts";
import { mayJump } from "../../compile/roles.ts";

/** How the flows that are now running and the discrete transitions affect each other. */
export interface Coupling {
  /** Per signal: 1 if it changes between events. Time always does. */
  readonly moving: Uint8Array;
  /** The components of the places that move. */
  readonly components: Int32Array;
  /** The surfaces that may be crossed between events. */
  readonly watched: Int32Array;
  /** The moving signals that some hazard reads. */
  readonly monitored: Int32Array;
  /** Per signal: 1 if a flow reads it. */
  readonly steersFlow: Uint8Array;
  /** Per transition: 1 if its firing puts the integrator's step out of date. */
  readonly interrupts: Uint8Array;
  /** Nothing depends on the passing of time, so there is nothing to integrate. */
  readonly idle: boolean;
}

/** `active` marks the transitions that flow. `integrated` says that the ODEs hold the integral of varying hazards. */
export function couplingOf(program: Program, active: Uint8Array, integrated: boolean): Coupling {
  const { placeCount, transitionCount, surfaceCount, roles, changes, reads } = program;
  const moving = new Uint8Array(placeCount + 1 + surfaceCount);
  const steersFlow = moving.slice();
  const inHazard = moving.slice();
  moving[placeCount] = 1;
  for (const place of program.implied?.places ?? []) moving[place] = 1;
  for (const signal of program.implied?.reads ?? []) steersFlow[signal] = 1;
  for (let j = 0; j < transitionCount; j++) {
    if (!active[j]) continue;
    markAll(changes, j, moving);
    markAll(program.flowReads, j, steersFlow);
  }
  for (let j = 0; j < transitionCount; j++) {
    if (mayJump(roles[j]) && !active[j] && anyMarked(reads, j, moving)) markAll(reads, j, inHazard);
  }
  const inStep = moving.map((moves, signal) => moves | steersFlow[signal] | (integrated ? inHazard[signal] : 0));
  const isWatched = (surface: number): boolean => anyMarked(program.surfaceReads, surface, moving);
  for (let k = surfaceCount - 1; k >= 0; k--) {
    if (inStep[placeCount + 1 + k] || isWatched(k)) markAll(program.surfaceReads, k, inStep);
  }
  const watched = indicesWhere(surfaceCount, isWatched);
  const monitored = indicesWhere(placeCount + 1, (signal) => moving[signal] && inHazard[signal]);
  return {
    moving,
    components: indicesWhere(program.flowing.length, (component) => moving[program.flowing[component]]),
    watched,
    monitored,
    steersFlow,
    interrupts: roles.map((_, j) => +(anyMarked(changes, j, inStep) || anyMarked(program.firingReads, j, moving))),
    idle: watched.length === 0 && monitored.length === 0 && !active.includes(1) && !program.implied,
  };
}
