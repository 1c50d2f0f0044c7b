import type { Auto } from "../../ode/auto.ts";
import type { Magnifier } from "../../ode/magnifier.ts";
import type { Rk } from "../../ode/rk.ts";
import type { Direct } from "../../simulate/jumps/direct.ts";
import type { HazardIntegral } from "../../simulate/jumps/hazard-integral.ts";
import type { Hrssa } from "../../simulate/jumps/hrssa.ts";
import type { ListSelector } from "../../simulate/jumps/selector.ts";
import type { TwinnedHazards } from "../../simulate/jumps/steady-hazards.ts";
import type { Run } from "../../simulate/run.ts";

/** The objects whose members generated code may use, by their names in it. */
interface Objects
  extends Pick<Run, "state" | "flow" | "recorder" | "zeno" | "dynamic">,
    Pick<Run["state"], "work" | "random">,
    Pick<Run["flow"], "curve" | "integrator"> {
  run: Run;
  rk: Rk;
  auto: Auto;
  outer: Magnifier;
  hrssa: Hrssa;
  steady: Direct;
  selector: ListSelector;
  integral: HazardIntegral;
  hazards: TwinnedHazards;
}

/** What a text may name: those objects, and any arrays, numbers and functions. */
export type BurstScope = Partial<Objects> & Record<string, unknown>;

/** Stands for a value in generated code. It has the value's public members, and in a template it gives its own text. */
type Path<Value> = { readonly [Key in keyof Value]-?: Path<NonNullable<Value[Key]>> };

export function codePath<Value>(text: string): Path<Value> {
  const get = (_: object, key: string | symbol): unknown =>
    typeof key === "symbol" ? () => text : codePath(text ? `${text}.${key}` : key);
  return new Proxy({}, { get }) as Path<Value>;
}

/** Texts name every member through this, as in `the.flow.reach`, so that renaming or hiding one is a type error. */
export const the = codePath<Objects>("");

let written = 0;

/** Runs a function's body with the names of `scope` in reach. */
export function evaluateWith<Made>(scope: BurstScope, body: string): Made {
  // V8 treats a closure's variables as constants only if its source has been instantiated just once.
  const head = `"use strict"; // ${written++}\nconst { ${Object.keys(scope)} } = scope;`;
  return new Function("scope", `${head}\n${body}`)(scope);
}
