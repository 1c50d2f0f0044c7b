import { subjectKey } from "../engine/edit/element.ts";
import type { Problem, Subject } from "../engine/problem.ts";
import type { Position } from "./position.ts";

/** A formula as it stands in the file; `positionAt` takes an offset within it. */
export interface SourceText {
  readonly text: string;
  positionAt(offset: number): Position;
}

interface Entry {
  readonly position: Position;
  readonly fields: ReadonlyMap<string, readonly SourceText[]>;
}

/** Remembers where in a file each element and formula came from. */
export class SourceMap {
  private readonly entries = new Map<string, Entry>();

  /** Of two elements with one name the later is kept, since it is the one to blame. */
  add(subject: Subject, { line, column }: Position, fields: Record<string, readonly SourceText[]> = {}): void {
    this.entries.set(subjectKey(subject), { position: { line, column }, fields: new Map(Object.entries(fields)) });
  }

  readonly locate = (problem: Problem): Problem => {
    const { subject, field, offset = 0, line, message } = problem;
    const entry = subject && line === undefined ? this.entries.get(subjectKey(subject)) : undefined;
    if (!entry) return problem;
    const texts = entry.fields.get(field ?? "") ?? [];
    // A field with one formula per set: take the one that has, at that offset, a word that the message names.
    const words = new Set(message.split(/[^\p{L}\p{N}_]+/u));
    const blamed = texts.find(({ text }) => words.has(/^[\p{L}\p{N}_]+/u.exec(text.slice(offset))?.[0] ?? " "));
    const source = blamed ?? texts.find(({ text }) => text.length >= offset) ?? texts.at(0);
    return { ...problem, ...(source?.positionAt(offset) ?? entry.position) };
  };
}
