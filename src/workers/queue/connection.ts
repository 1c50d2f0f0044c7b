import { Redis } from "ioredis";
import { version } from "../../../package.json";
import { InputError } from "../../engine/problem.ts";

/** Versions may differ in their numbers, so each has its own queue. */
export const QUEUE_NAME = `petribook-${version}`;
/** How long the finished jobs of an interrupted sweep are kept. */
export const KEEP_SECONDS = 7 * 24 * 3600;

const CONNECT_MILLISECONDS = 5000;
const RETRY_MILLISECONDS = 500;

/** The address without its password. */
export function shownAddress(url: string): string {
  const { protocol, host, pathname } = new URL(url);
  return `${protocol}//${host}${pathname}`;
}

/** Fails at once if Redis is not there. A connection that is lost later is retried until it is closed. */
export async function connect(url: string): Promise<Redis> {
  const redis = new Redis(url, {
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
