import type { ReactiveController, ReactiveControllerHost } from "lit";
import { messageOf } from "../../cells/output.ts";
import type { SimulationSpec } from "../../engine/experiment/spec.ts";
import type { Question, Verdict } from "../../engine/game/question.ts";
import type { Runner } from "../../workers/runner.ts";
import { specKey } from "./spec-key.ts";

interface Host extends ReactiveControllerHost {
  readonly question: Question;
  readonly spec: SimulationSpec;
  readonly runner: Runner;
}

/** Runs a question's checks. Verdicts last until the net, its values or the checks change; then it calls `onChange`. */
export class Trial implements ReactiveController {
  verdicts?: readonly Verdict[];
  problem?: string;
  running?: AbortController;
  private key?: string;

  constructor(
    private readonly host: Host,
    private readonly onChange?: () => void,
  ) {
    host.addController(this);
  }

  hostUpdate(): void {
    const { question, spec } = this.host;
    const key = JSON.stringify([question.checks.map(({ goal, ...rest }) => rest), question.runs]) + specKey(spec);
    if (key === this.key) return;
    this.forget();
    this.key = key;
    this.onChange?.();
  }

  hostConnected(): void {
    this.host.requestUpdate();
  }

  hostDisconnected(): void {
    this.forget();
    this.key = undefined;
  }

  private forget(): void {
    this.running?.abort();
    this.running = this.verdicts = this.problem = undefined;
  }

  /** It first waits for `delay` milliseconds. Undefined if it was overtaken, or failed. */
  async run(delay = 0): Promise<readonly Verdict[] | undefined> {
    this.forget();
    this.running = new AbortController();
    const { signal } = this.running;
    this.host.requestUpdate();
    try {
      await new Promise((resolve) => setTimeout(resolve, delay));
      signal.throwIfAborted();
      const { runner, spec, question } = this.host;
      const verdicts = await runner.task("grade", { ...spec, question }, { signal });
      signal.throwIfAborted();
      this.verdicts = verdicts;
    } catch (error) {
      if (signal.aborted) return undefined;
      this.problem = messageOf(error);
    }
    this.running = undefined;
    this.host.requestUpdate();
    return this.verdicts;
  }
}
