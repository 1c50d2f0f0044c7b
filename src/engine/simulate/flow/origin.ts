import { anyMarked, indicesWhere } from "../../compile/links.ts";
import { mayJump } from "../../compile/roles.ts";
import type { RunState } from "../state/state.ts";

/** Tried in turn. They are next to nothing in any unit of time. */
const LEADS = [1e-30, 1e-60, 1e-120];
/** The most that a rate may have brought by then, roughly. */
const NEGLIGIBLE = 1e-9;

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
  const largestAt = (time: number): number => {
    marking[placeCount] = time;
    const rateOf = (j: number): number =>
      machine.memory.active[j] ? machine.code("flow")(j) : mayJump(roles[j]) ? machine.code("value")(j) : 0;
    const largest = timed.reduce((most, j) => Math.max(most, Math.abs(rateOf(j))), 0);
    marking[placeCount] = 0;
    return largest;
  };
  if (largestAt(0) !== Infinity) return 0;
  return LEADS.find((lead) => lead * largestAt(lead) < NEGLIGIBLE) ?? 0;
}
