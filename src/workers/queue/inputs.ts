import type { Redis } from "ioredis";
import { decode, encode, hashOf } from "./codec.ts";
import { KEYS, LEASE_SECONDS, type Ticket } from "./layout.ts";

/** An input cut into its fields and a list of them, each under its hash. The list's hash names the whole. */
interface Parcel {
  readonly name: string;
  readonly pieces: ReadonlyMap<string, Buffer>;
}

type Contents = [field: string, hash: string][];

function parcelOf(input: object): Parcel {
  const pieces = new Map<string, Buffer>();
  const add = (value: unknown) => {
    const bytes = encode(value);
    const hash = hashOf(bytes);
    pieces.set(hash, bytes);
    return hash;
  };
  const fields = Object.entries(input).filter(([, value]) => value !== undefined);
  const contents: Contents = fields.map(([field, value]) => [field, add(value)]);
  return { name: add(contents), pieces };
}

/** The inputs of one command's unfinished jobs. What they share, such as the net, is in Redis once. */
export class Inputs {
  private readonly held = new Map<string, { readonly bytes: Buffer; users: number }>();
  private readonly key: string;

  constructor(
    private readonly redis: Redis,
    command: string,
  ) {
    this.key = KEYS.inputs(command);
  }

  /** Gives the input's name, the promise that Redis has it, and a function that lets go of it again. */
  hold(input: object) {
    const { name, pieces } = parcelOf(input);
    const fresh: string[] = [];
    const entries = [...pieces].map(([hash, bytes]) => {
      const entry = this.held.get(hash) ?? { bytes, users: 0 };
      this.held.set(hash, entry);
      if (entry.users++ === 0) fresh.push(hash);
      return { hash, entry };
    });
    const release = async () => {
      const unused = entries.filter(({ entry }) => --entry.users === 0).map(({ hash }) => hash);
      for (const hash of unused) this.held.delete(hash);
      if (unused.length > 0) await this.redis.hdel(this.key, ...unused);
    };
    return { name, stored: this.store(fresh), release };
  }

  /** Renews the lease, and puts back what was lost while Redis restarted or this process was suspended. */
  async renew(): Promise<void> {
    const expected = this.held.size;
    const lost = (await this.redis.hlen(this.key)) < expected;
    await this.store(lost ? [...this.held.keys()] : []);
  }

  private store(hashes: readonly string[]): Promise<unknown> {
    const written = hashes.map((hash) => this.redis.hset(this.key, hash, this.held.get(hash)?.bytes as Buffer));
    return Promise.all([...written, this.redis.expire(this.key, LEASE_SECONDS)]);
  }
}

export const isWanted = async (redis: Redis, { command, input }: Ticket): Promise<boolean> =>
  (await redis.hexists(KEYS.inputs(command), input)) === 1;

/** Gives nothing if the command no longer wants the job. */
export async function fetchInput<Input>(redis: Redis, { command, input }: Ticket): Promise<Input | undefined> {
  const list = await redis.hgetBuffer(KEYS.inputs(command), input);
  if (!list) return undefined;
  const contents = decode<Contents>(list);
  const pieces = await redis.hmgetBuffer(KEYS.inputs(command), ...contents.map(([, hash]) => hash));
  if (!pieces.every((piece) => piece !== null)) return undefined;
  return Object.fromEntries(contents.map(([field], index) => [field, decode(pieces[index])])) as Input;
}
