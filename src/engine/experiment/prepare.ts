import { Implied } from "../simulate/implied/implied.ts";
import { LOADED } from "../simulate/run.ts";

// Import `prepare` from here. Only the first plot does without, and loads this file once a net has implied places.
LOADED.Implied = Implied;

export * from "./preparation.ts";
