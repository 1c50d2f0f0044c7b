import { promisify } from "node:util";
import { constants, deflate, deflateSync, inflate } from "node:zlib";
import type { Redis } from "ioredis";
import { decode, encode } from "./codec.ts";
import { KEEP_SECONDS, KEYS } from "./layout.ts";

const KEPT_BYTES = 16e6;
/** Work that is slow to repeat earns more room. */
const KEPT_BYTES_PER_SECOND = 10e3;
/** What is kept only in case must not be what fills Redis. */
const KEPT_SHARE_OF_REDIS = 1 / 4;

const SAMPLE_BYTES = 2 ** 14;
/** Each chunk is a trip to another thread. */
const CHUNK_BYTES = 2 ** 20;

/** Sums of whole numbers shrink to a small part. Those of reals hardly do, and take long to try. */
function compress(bytes: Buffer): Promise<Buffer> {
  const sample = bytes.subarray(bytes.length / 2).subarray(0, SAMPLE_BYTES);
  const halves = deflateSync(sample, { level: constants.Z_BEST_SPEED }).length < sample.length / 2;
  return promisify(deflate)(bytes, {
    level: halves ? constants.Z_BEST_SPEED : constants.Z_NO_COMPRESSION,
    chunkSize: CHUNK_BYTES,
  });
}

export async function storeOutput(redis: Redis, input: string, output: unknown): Promise<void> {
  const bytes = await compress(encode(output));
  await redis.set(KEYS.output(input), bytes, "EX", KEEP_SECONDS);
}

/** Infinite if Redis has no limit, or will not tell. */
async function memoryLimit(redis: Redis): Promise<number> {
  const info = await redis.info("memory").catch(() => "");
  return Number(/^maxmemory:(\d+)/m.exec(info)?.[1]) || Number.POSITIVE_INFINITY;
}

/** Reads a command's outputs, and leaves as many in Redis, for resuming, as there is room for. */
export class Outputs {
  private readonly keys = new Set<string>();
  private readonly limit: Promise<number>;
  private bytes = 0;
  private seconds = 0;

  constructor(private readonly redis: Redis) {
    this.limit = memoryLimit(redis);
  }

  /** `seconds` is what the work took. Without it the output is an earlier command's, which has found room for it. */
  async take<Output>(input: string, seconds?: number): Promise<Output | undefined> {
    const key = KEYS.output(input);
    this.keys.add(key);
    const bytes = await this.redis.getexBuffer(key, "EX", KEEP_SECONDS);
    if (!bytes) return undefined;
    const most = KEPT_SHARE_OF_REDIS * (await this.limit);
    this.seconds += seconds ?? 0;
    const room = Math.min(most, KEPT_BYTES + KEPT_BYTES_PER_SECOND * this.seconds);
    if (seconds === undefined || this.bytes + bytes.length <= room) this.bytes += bytes.length;
    else await this.redis.del(key);
    return decode<Output>(await promisify(inflate)(bytes, { chunkSize: CHUNK_BYTES }));
  }

  async forget(): Promise<void> {
    const keys = [...this.keys];
    this.keys.clear();
    this.bytes = 0;
    this.seconds = 0;
    if (keys.length > 0) await this.redis.del(keys);
  }
}
