import type { Graph } from "../../cells/graph/graph.ts";
import type { Output } from "../../cells/output.ts";

/** Whether a cell's job ran, or the cell only showed new inputs. */
export type Rerun = "ran" | "followed";

/** What a change has reached, told from the outputs as they come. */
export class Reruns {
  readonly reached = new Map<string, Rerun>();
  private seen = new Map<string, Output>();

  constructor(private readonly graph: Graph) {
    this.look();
    this.reached.clear();
  }

  /** Tells whether anything was reached since the last look. `afresh` forgets the earlier change, if there is a new one. */
  look(afresh = false): boolean {
    const { graph, seen, reached } = this;
    this.seen = new Map([...graph.wiring.keys()].map((name) => [name, graph.output(name)]));
    for (const name of reached.keys()) if (!this.seen.has(name)) reached.delete(name);
    const news = [...this.seen].flatMap(([name, output]): [string, Rerun][] => {
      if (output === seen.get(name)) return [];
      if (!graph.hasJob(name)) return [[name, "followed"]];
      return output.status === "running" && !output.inherited ? [[name, "ran"]] : [];
    });
    if (afresh && news.length > 0) reached.clear();
    for (const [name, rerun] of news) reached.set(name, rerun);
    return news.length > 0;
  }
}
