import { Redis } from "ioredis";
import { InputError } from "../../engine/problem.ts";

const CONNECT_MILLISECONDS = 5000;
const RETRY_MILLISECONDS = 500;

/** The address without its password. */
export function shownAddress(url: string): string {
  const { protocol, host, pathname } = new URL(url);
  return `${protocol}//${host}${pathname}`;
}

/** Whether Redis itself answered with this error. */
export const isRefusal = (error: unknown): error is Error => error instanceof Error && error.name === "ReplyError";

/** Puts Redis's reason for refusing a command in the user's terms. */
export function describeRefusal(url: string, reason: string): string {
  const cause = /\bOOM\b/.test(reason)
    ? "is full. Raise its maxmemory, or free some of it"
    : `refuses the work: ${reason}`;
  return `Redis at ${shownAddress(url)} ${cause.replace(/\.$/, "")}`;
}

/** Fails at once if Redis is not there. A connection that is lost later is retried until it is closed. */
export async function connect(url: string, connectionName?: string): Promise<Redis> {
  const redis = new Redis(url, {
    connectionName,
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => RETRY_MILLISECONDS,
  });
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error("it does not answer")), CONNECT_MILLISECONDS);
      redis.on("error", reject);
      redis.connect().then(resolve, reject);
    });
    return redis;
  } catch (error) {
    redis.disconnect();
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === "ECONNREFUSED" ? "the connection was refused. Is redis-server running there?" : message;
    throw new InputError(`Cannot reach Redis at ${shownAddress(url)}: ${cause}`);
  } finally {
    clearTimeout(timer);
  }
}

/** One connection for the data, and one for signs of life, which must not wait behind a large output. */
export async function connectTwice(url: string, connectionName?: string) {
  const data = await connect(url);
  try {
    return { data, signs: await connect(url, connectionName) };
  } catch (error) {
    data.disconnect();
    throw error;
  }
}
