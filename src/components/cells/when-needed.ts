import type { Session } from "../../cells/session.ts";

/** Long enough for a plot to draw the results that have just arrived. */
const AFTER_RESULTS_MS = 250;
/** What is in sight waits no longer for a slow first result. */
const MOST_WAIT_MS = 2500;

const pause = (milliseconds: number) => new Promise<void>((resolve) => setTimeout(resolve, milliseconds));

function firstResults(session: Session): Promise<void> {
  return new Promise((resolve) => {
    function check() {
      const { graph, notebook } = session;
      if (graph.busy && !notebook.cells.some(({ name }) => graph.output(name).table)) return;
      session.removeEventListener("change", check);
      resolve();
    }
    session.addEventListener("change", check);
    check();
  });
}

/** A browser may never become idle. */
const idle = () =>
  new Promise<unknown>((resolve) =>
    "requestIdleCallback" in globalThis ? requestIdleCallback(resolve, { timeout: 1000 }) : resolve(undefined),
  );

/** Resolves when a large download no longer delays the first plot, and sooner for an element in sight than for others. */
export async function whenNeeded(element: Element, session: Session): Promise<void> {
  const plotted = firstResults(session).then(() => pause(AFTER_RESULTS_MS));
  const hasView = session.notebook.cells.some(({ kind }) => kind === "view");
  let observer: IntersectionObserver | undefined;
  const seen = new Promise<void>((resolve) => {
    observer = new IntersectionObserver((entries) => entries.some((entry) => entry.isIntersecting) && resolve());
    observer.observe(element);
  });
  await Promise.race([
    plotted.then(idle),
    seen.then(() => (hasView ? Promise.race([plotted, pause(MOST_WAIT_MS)]) : undefined)),
  ]);
  observer?.disconnect();
}
