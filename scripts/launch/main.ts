#!/usr/bin/env node
import { load } from "./load.ts";

load(process.getBuiltinModule("node:url").fileURLToPath(new URL("./command.cjs", import.meta.url)));
