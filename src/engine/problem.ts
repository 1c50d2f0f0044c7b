/** The part of a net that a problem is about. */
export type Subject =
  | {
      readonly type: "place" | "transition" | "constant" | "function" | "observer" | "constraint";
      readonly name: string;
    }
  | { readonly type: "colourSet" | "variable" | "colourFunction"; readonly name: string }
  | {
      readonly type: "arc";
      readonly kind: "input" | "output" | "read" | "inhibitor" | "equal" | "reset" | "modifier" | "assign";
      readonly place: string;
      readonly transition: string;
    };

/** A repair that an editor can apply in one click. */
export type QuickFix =
  | { readonly type: "addModifierArc"; readonly place: string; readonly transition: string }
  | { readonly type: "replaceName"; readonly from: string; readonly to: string; readonly declarable?: true }
  | { readonly type: "declareConstant"; readonly name: string };

export interface Location {
  readonly subject?: Subject;
  /** The subject's property that holds the faulty text, such as `rates` or `marking`. */
  readonly field?: string;
  /** From 0, within that text. */
  readonly offset?: number;
  /** From 1, within the file. */
  readonly line?: number;
  readonly column?: number;
}

export interface Problem extends Location {
  readonly severity: "error" | "warning";
  /** Names the element and the cause. It leaves out the file, line and column. */
  readonly message: string;
  readonly fix?: QuickFix;
}

/** A fault in what the user gave us. Any other error is a bug. */
export class InputError extends Error {
  readonly problem: Problem;

  constructor(message: string, details: Location & { readonly fix?: QuickFix } = {}) {
    super(message);
    this.name = "InputError";
    this.problem = { ...details, severity: "error", message };
  }
}

export function describeSubject(subject: Subject): string {
  if (subject.type !== "arc") return `${subject.type.replace(/[A-Z]/, (c) => ` ${c.toLowerCase()}`)} ${subject.name}`;
  const { kind, place, transition } = subject;
  if (kind === "output") return `arc from ${transition} to ${place}`;
  if (kind === "assign") return `assign arc from ${transition} to ${place}`;
  return `${kind === "input" ? "" : `${kind} `}arc from ${place} to ${transition}`;
}

/** Runs `work`, and blames `subject` for any input error that has no subject yet. */
export function within<T>(subject: Subject, field: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError) || error.problem.subject) throw error;
    throw new InputError(`${describeSubject(subject)}: ${error.message}`, { ...error.problem, subject, field });
  }
}

export function warning(message: string, location: Location = {}): Problem {
  return { ...location, severity: "warning", message };
}

/** Firefox calls it too much recursion, and V8 reports it as a SyntaxError while it compiles a regular expression. */
export function isStackOverflow(error: unknown): boolean {
  if (!(error instanceof Error) || error instanceof InputError) return false;
  return ["call stack", "Stack overflow", "too much recursion"].some((words) => error.message.includes(words));
}
