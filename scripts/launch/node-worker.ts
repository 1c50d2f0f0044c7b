import { load } from "./load.ts";

load(process.getBuiltinModule("node:url").fileURLToPath(new URL("./thread.cjs", import.meta.url)));
