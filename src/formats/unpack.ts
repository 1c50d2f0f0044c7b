import { Gunzip, Unzip, UnzipInflate, unzipSync } from "fflate";
import { InputError } from "../engine/problem.ts";

/** The most that a file may hold, before and after unzipping. */
export const MAX_FILE_BYTES = 200 * 2 ** 20;
const MAX_ZIP_ENTRIES = 10_000;
/** A COMBINE archive has a manifest beside its model. */
const MODEL_NAME = /(?<!manifest|metadata)\.(c?andl|(col)?[xsch]?pn|xml|sbml|pnml|petribook\.json)$/i;

export function refuseIfLarge(size: number, what: string): void {
  if (size > MAX_FILE_BYTES) throw new InputError(`${what} is larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MB`);
}

/** The model inside a zip or gzip archive. Other files pass through. */
export function unpack(bytes: Uint8Array): Uint8Array {
  const startsWith = (...signature: number[]) => signature.every((byte, i) => bytes[i] === byte);
  try {
    if (startsWith(0x50, 0x4b, 3, 4)) return unzip(bytes);
    return startsWith(0x1f, 0x8b) ? inflate(bytes, (keep) => new Gunzip(keep)) : bytes;
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`The archive is damaged: ${(error as Error).message}`);
  }
}

interface Stream {
  push(chunk: Uint8Array, final: boolean): void;
}

/** Counts what really comes out, in small steps, since an archive may lie about its size. */
function inflate(bytes: Uint8Array, open: (keep: (chunk: Uint8Array) => void) => Stream): Uint8Array {
  const chunks: Uint8Array[] = [];
  let size = 0;
  const stream = open((chunk) => {
    size += chunk.length;
    refuseIfLarge(size, "The unzipped file");
    chunks.push(chunk);
  });
  const step = 2 ** 13;
  for (let at = 0; at < bytes.length; at += step) stream.push(bytes.subarray(at, at + step), at + step >= bytes.length);
  const whole = new Uint8Array(size);
  let filled = 0;
  for (const chunk of chunks) {
    whole.set(chunk, filled);
    filled += chunk.length;
  }
  return whole;
}

function unzip(bytes: Uint8Array): Uint8Array {
  const name = modelEntry(bytes);
  return inflate(bytes, (keep) => {
    const stream = new Unzip((file) => {
      if (file.name !== name) return;
      file.ondata = (error, chunk) => {
        if (error) throw error;
        keep(chunk);
      };
      file.start();
    });
    stream.register(UnzipInflate);
    return stream;
  });
}

/** Snoopy's `model.xml`, or else the archive's only model. Folders and hidden files do not count. */
function modelEntry(bytes: Uint8Array): string {
  const files: { name: string; originalSize: number }[] = [];
  let entries = 0;
  unzipSync(bytes, {
    filter(file) {
      if (++entries > MAX_ZIP_ENTRIES) throw new InputError(`The archive holds more than ${MAX_ZIP_ENTRIES} files`);
      if (!/(^|\/)(\.[^/]*)?$/.test(file.name)) files.push(file);
      return false;
    },
  });
  const models = files.length === 1 ? files : files.filter(({ name }) => MODEL_NAME.test(name));
  const model = models.length === 1 ? models[0] : files.find((file) => file.name.toLowerCase() === "model.xml");
  if (!model) throw new InputError(`The archive holds ${files.length} files and none is model.xml: unzip it first`);
  refuseIfLarge(model.originalSize, "The unzipped file");
  return model.name;
}
