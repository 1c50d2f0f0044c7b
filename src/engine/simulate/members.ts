import { indicesWhere } from "../compile/links.ts";
import type { Machine } from "../compile/machine.ts";

/** Some of the transitions, numbered from 0. */
export interface Members {
  readonly transitions: Int32Array;
  /** Per transition: its number among these, or −1. */
  readonly indexOf: Int32Array;
}

/** `key` names the choice, for reuse. */
export function membersOf(machine: Machine, key: string, isMember: (transition: number) => unknown): Members {
  return machine.once(`members ${key}`, () => {
    const transitions = indicesWhere(machine.program.transitionCount, isMember);
    const indexOf = new Int32Array(machine.program.transitionCount).fill(-1);
    for (let i = 0; i < transitions.length; i++) indexOf[transitions[i]] = i;
    return { transitions, indexOf };
  });
}
