import { answer } from "./answer.ts";
import { PLOT_TASKS } from "./plot-tasks.ts";
import type { TaskName } from "./tasks.ts";

const find = async (name: TaskName) =>
  name in PLOT_TASKS ? PLOT_TASKS[name as keyof typeof PLOT_TASKS] : (await import("./tasks.ts")).TASKS[name];

addEventListener("message", (event) => answer(event.data, (reply) => postMessage(reply), find));
