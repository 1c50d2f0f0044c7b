import { faultOf, type Reply, type Request } from "./protocol.ts";
import { perform, type TaskInput, type TaskName } from "./tasks.ts";

/** The worker's side of the protocol. */
export function answer({ name, input }: Request, send: (reply: Reply) => void): void {
  try {
    send({ output: perform(name, input as TaskInput<TaskName>, (report) => send({ report })) });
  } catch (error) {
    send({ fault: faultOf(error) });
  }
}
