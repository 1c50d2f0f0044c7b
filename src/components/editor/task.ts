import { html, type ReactiveController, type ReactiveControllerHost } from "lit";
import { InputError } from "../../engine/problem.ts";

/** Work done off the main thread for an element: started again when its key changes, and stopped with the element. */
export class Task<Result> implements ReactiveController {
  private key?: string;
  private abort?: AbortController;
  private state: { result?: Result; failure?: string; fraction?: number } = {};

  constructor(private readonly host: ReactiveControllerHost) {
    host.addController(this);
  }

  hostDisconnected(): void {
    this.abort?.abort();
    this.key = undefined;
  }

  /** Shows the result for `key`, or else the progress or the failure. */
  render(
    key: string,
    work: (signal: AbortSignal, report: (fraction: number) => void) => Promise<Result>,
    show: (result: Result) => unknown,
  ) {
    if (key !== this.key) this.start(key, work);
    const { result, failure, fraction } = this.state;
    if (result !== undefined) return show(result);
    if (failure) return html`<p class="notice error">${failure}</p>`;
    return html`<p class="hint" role="status">Unfolding…${fraction ? ` ${Math.round(100 * fraction)} %` : ""}</p>`;
  }

  private start(key: string, work: (signal: AbortSignal, report: (fraction: number) => void) => Promise<Result>): void {
    this.abort?.abort();
    this.abort = new AbortController();
    const { signal } = this.abort;
    const settle = (state: Task<Result>["state"]) => {
      if (signal.aborted) return;
      this.state = state;
      this.host.requestUpdate();
    };
    this.key = key;
    this.state = {};
    work(signal, (fraction) => settle({ fraction })).then(
      (result) => settle({ result }),
      (error) =>
        settle({
          failure: error instanceof InputError ? error.message : `This could not be worked out: ${error?.message}`,
        }),
    );
  }
}
