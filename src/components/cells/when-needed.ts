import type { Session } from "../../cells/session.ts";

/** Long enough for a plot to draw the results that have just arrived. */
const AFTER_RESULTS_MS = 400;

/** Resolves once the element is in sight or some results are in, so that a large download does not delay the first plot. */
export function whenNeeded(element: Element, session: Session): Promise<void> {
  return new Promise((resolve) => {
    const observer = new IntersectionObserver((entries) => entries.some((entry) => entry.isIntersecting) && done());
    function done() {
      observer.disconnect();
      resolve();
    }
    function check() {
      const { graph, notebook } = session;
      if (graph.busy && !notebook.cells.some(({ name }) => graph.output(name).table)) return;
      session.removeEventListener("change", check);
      // A browser may never become idle.
      const whenIdle = () =>
        "requestIdleCallback" in globalThis ? requestIdleCallback(done, { timeout: 1000 }) : done();
      setTimeout(whenIdle, AFTER_RESULTS_MS);
    }
    observer.observe(element);
    session.addEventListener("change", check);
    check();
  });
}
