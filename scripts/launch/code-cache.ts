// Importing a built-in module makes Node load everything that the module offers on demand, which takes time.
const { readFileSync } = process.getBuiltinModule("node:fs");
const { Script } = process.getBuiltinModule("node:vm");
const { crc32 } = process.getBuiltinModule("node:zlib");

const SEAL_BYTES = 8;

export const cachePath = (path: string): string => `${path}.cache`;

/** V8 checks only the source's length, and would run damaged or foreign bytecode. */
function sealOf(source: Buffer, bytecode: Buffer): string {
  const sum = crc32(bytecode, crc32(source, crc32(`${process.version} ${process.platform} ${process.arch}`)));
  return sum.toString(16).padStart(SEAL_BYTES, "0");
}

function storedBytecode(path: string, source: Buffer): Buffer | undefined {
  try {
    const stored = readFileSync(cachePath(path));
    const bytecode = stored.subarray(SEAL_BYTES);
    return stored.toString("latin1", 0, SEAL_BYTES) === sealOf(source, bytecode) ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

/** A CommonJS file as a script that gives its module function, from its cache if that is sound and for this Node. */
export function compile(path: string) {
  const source = readFileSync(path);
  const script = new Script(`(function (exports, require, module, __filename, __dirname) {${source}\n})`, {
    filename: path,
    cachedData: storedBytecode(path, source),
  });
  return {
    script,
    /** What to store at `cachePath`. */
    cache() {
      const bytecode = script.createCachedData();
      return Buffer.concat([Buffer.from(sealOf(source, bytecode)), bytecode]);
    },
  };
}
