import { parentPort } from "node:worker_threads";
import { answer } from "./answer.ts";
import { TASKS } from "./tasks.ts";

parentPort?.on("message", (request) =>
  answer(
    request,
    (reply) => parentPort?.postMessage(reply),
    (name) => TASKS[name],
  ),
);
