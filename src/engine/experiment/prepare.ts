import { shapingConstants } from "../colour/check.ts";
import { flatten } from "../compile/flatten.ts";
import { Implied } from "../simulate/implied/implied.ts";
import { LOADED } from "../simulate/run.ts";
import { COLOURS } from "./preparation.ts";

// Import `prepare` from here. Only the first plot does without, and loads this file once a net has colours or implied places.
LOADED.Implied = Implied;
Object.assign(COLOURS, { flatten, shapingConstants });

export * from "./preparation.ts";
