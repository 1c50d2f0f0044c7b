import { type FlatNet, groupOf, placeName, transitionName } from "../../net/flat.ts";
import type { Incident } from "../../spec/trace.ts";

/** Stops a run. The rows so far are kept. */
export class RunFailure extends Error {
  constructor(readonly incident: Incident) {
    super(incident.message);
  }
}

/** A node of the flat net, by number. */
export type Culprit = { readonly place: number } | { readonly transition: number };

export const shortNumber = (value: number): string => String(Number(value.toPrecision(6)));

const MOST_WARNINGS = 100;

/** Words what goes wrong in a run. */
export class Incidents {
  warnings: Incident[] = [];
  private readonly warned = new Set<string>();

  constructor(private readonly flat: FlatNet) {}

  clear(): void {
    if (this.warnings.length === 0) return;
    this.warnings = [];
    this.warned.clear();
  }

  nameOf(culprit: Culprit): string {
    return "place" in culprit ? placeName(this.flat, culprit.place) : transitionName(this.flat, culprit.transition);
  }

  /** Only the first of a kind for each drawn node is kept. */
  warn(kind: Incident["kind"], culprit: Culprit, time: number, cause: string): void {
    const incident = this.describe(kind, culprit, time, cause);
    const key = JSON.stringify([kind, incident.subject]);
    if (this.warned.has(key) || this.warnings.length >= MOST_WARNINGS) return;
    this.warned.add(key);
    this.warnings.push(incident);
  }

  failure(kind: Incident["kind"], culprit: Culprit | undefined, time: number, cause: string): RunFailure {
    return new RunFailure(this.describe(kind, culprit, time, cause));
  }

  private describe(kind: Incident["kind"], culprit: Culprit | undefined, time: number, cause: string): Incident {
    const when = `at time ${shortNumber(time)}, ${cause}`;
    if (!culprit) return { kind, time, message: when };
    const subject =
      "place" in culprit
        ? ({ type: "place", name: groupOf(this.flat.places, culprit.place).name } as const)
        : ({ type: "transition", name: groupOf(this.flat.transitions, culprit.transition).name } as const);
    return { kind, time, subject, message: `${subject.type} ${this.nameOf(culprit)}: ${when}` };
  }
}
