import { faultOf, type Reply, type Request } from "./protocol.ts";
import type { TaskName } from "./tasks.ts";

type Task = (input: never, report: (report: unknown) => void) => unknown;

/** The worker's side of the protocol. */
export async function answer(
  { name, input }: Request,
  send: (reply: Reply) => void,
  find: (name: TaskName) => Task | Promise<Task>,
): Promise<void> {
  try {
    const task = await find(name);
    send({ output: task(input as never, (report) => send({ report })) });
  } catch (error) {
    send({ fault: faultOf(error) });
  }
}
