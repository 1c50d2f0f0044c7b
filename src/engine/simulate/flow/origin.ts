import { anyMarked, indicesWhere } from "../../compile/links.ts";
import { mayJump } from "../../compile/roles.ts";
import type { RunState } from "../state/state.ts";

/** Tried in turn. They are next to nothing in any unit of time. */
const LEADS = [1e-30, 1e-60, 1e-120];
/** By then a rate may have brought roughly this part of what it brings in an early part of the run. */
const NEGLIGIBLE = 1e-9;
const EARLY = 1e-6;

/**
 * A rate such as 1/√time is infinite at 0, yet brings a finite amount. Gives a time just after 0, before which the rates
 * bring next to nothing; or 0, if none is infinite or one brings too much.
 */
export function leadPastOrigin(state: RunState): number {
  const { program, machine, marking } = state;
  const { placeCount, roles } = program;
  const timed = machine.once("rates of time", () => {
    const isTime = new Uint8Array(placeCount + 1 + program.surfaceCount);
    isTime[placeCount] = 1;
    return indicesWhere(
      roles.length,
      (j) => anyMarked(program.reads, j, isTime) || anyMarked(program.flowReads, j, isTime),
    );
  });
  const sizeAt = (j: number, time: number): number => {
    marking[placeCount] = time;
    const rate = machine.memory.active[j] ? machine.code("flow")(j) : mayJump(roles[j]) ? machine.code("value")(j) : 0;
    marking[placeCount] = 0;
    return Math.abs(rate);
  };
  const infinite = timed.filter((j) => sizeAt(j, 0) === Infinity);
  if (infinite.length === 0) return 0;
  const early = EARLY * state.settings.end;
  const isNegligible = (lead: number): boolean =>
    infinite.every((j) => lead * sizeAt(j, lead) < NEGLIGIBLE * early * sizeAt(j, early));
  return LEADS.find(isNegligible) ?? 0;
}
