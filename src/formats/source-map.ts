import { subjectKey } from "../engine/edit/element.ts";
import type { Problem, Subject } from "../engine/problem.ts";
import type { Position } from "./position.ts";

/** Where an offset within a formula lies in the file. */
export type FieldSource = (offset: number) => Position;

/** Remembers where in a file each element and formula came from. */
export class SourceMap {
  private readonly entries = new Map<string, { position: Position; fields: Map<string, FieldSource> }>();

  /** Of two elements with one name the later is kept, since it is the one to blame. */
  add(subject: Subject, { line, column }: Position, fields: Record<string, FieldSource> = {}): void {
    this.entries.set(subjectKey(subject), { position: { line, column }, fields: new Map(Object.entries(fields)) });
  }

  readonly locate = (problem: Problem): Problem => {
    const { subject, field = "", offset = 0, line } = problem;
    const entry = subject && line === undefined ? this.entries.get(subjectKey(subject)) : undefined;
    return entry ? { ...problem, ...(entry.fields.get(field)?.(offset) ?? entry.position) } : problem;
  };
}
