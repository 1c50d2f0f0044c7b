import { buildLinks, indicesWhere, type Links } from "../../compile/links.ts";
import type { Machine } from "../../compile/machine.ts";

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

/** From a signal to those of its readers that are marked. `key` names the marking, for reuse. */
export function readersAmong(machine: Machine, key: string, isAmong: (transition: number) => unknown): Links {
  const { starts, targets } = machine.program.readers;
  return machine.once(`readers ${key}`, () =>
    buildLinks(starts.length - 1, (link) => {
      for (let signal = 0; signal + 1 < starts.length; signal++) {
        for (let i = starts[signal]; i < starts[signal + 1]; i++) if (isAmong(targets[i])) link(signal, targets[i]);
      }
    }),
  );
}
