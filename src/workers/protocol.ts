import { InputError, type Problem } from "../engine/problem.ts";
import type { TaskName } from "./tasks.ts";

export interface Request {
  readonly name: TaskName;
  readonly input: unknown;
}

export type Fault = { readonly problem: Problem } | { readonly bug: string; readonly stack?: string };

export type Outcome = { readonly output: unknown } | { readonly fault: Fault };

/** A worker answers a request with any number of reports, and then one outcome. */
export type Reply = { readonly report: unknown } | Outcome;

export function faultOf(error: unknown): Fault {
  if (error instanceof InputError) return { problem: error.problem };
  return error instanceof Error ? { bug: error.message, stack: error.stack } : { bug: String(error) };
}

export function errorOf(fault: Fault): Error {
  if ("problem" in fault) return new InputError(fault.problem.message, fault.problem);
  return Object.assign(new Error(fault.bug), { stack: fault.stack });
}
