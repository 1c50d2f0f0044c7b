import { INTERVAL_NAMES, TIME_NAMES } from "../../engine/expr/builtins.ts";
import { NAME_PATTERN } from "../../engine/expr/spelling.ts";
import { type Arc, type Net, namesOf, type Transition } from "../../engine/net/net.ts";
import { NUMBER } from "./parse.ts";

const ATOM = `(${NUMBER}|${NAME_PATTERN})`;
const [BARE, BRACKETED, MASS_ACTION] = [
  ATOM,
  String.raw`\(\s*${ATOM}\s*\)`,
  String.raw`MassAction\(\s*${ATOM}\s*\)`,
].map((pattern) => new RegExp(`^${pattern}$`, "u"));

export const isReaction = ({ kind }: Transition): boolean => kind === "stochastic" || kind === "continuous";
export const oneLine = (formula: string): string => formula.trim().replace(/\s+/g, " ");
export const isSame = (a: string, b: string): boolean => a.replace(/\s/g, "") === b.replace(/\s/g, "");

/** The name of a reaction that was given none. */
export const isAutomatic = (name: string): boolean => /^r\d+$/.test(name);
export const backwardOf = (name: string): string => `${name}_back`;

/** How rates are written among reactions: a constant alone is mass action, and a whole law if it is in brackets. */
export class RateSpelling {
  readonly #varying: ReadonlySet<string>;

  constructor(varying: Iterable<string>, constants: Iterable<string>) {
    const declared = new Set(constants);
    this.#varying = new Set([...varying, ...[...TIME_NAMES, ...INTERVAL_NAMES].filter((name) => !declared.has(name))]);
  }

  static of({ places, observers, transitions, constants }: Net): RateSpelling {
    return new RateSpelling(namesOf([...places, ...observers, ...transitions]), namesOf(constants));
  }

  #constantIn(pattern: RegExp, text: string): string | undefined {
    const atom = pattern.exec(text)?.[1];
    return atom === undefined || this.#varying.has(atom) ? undefined : atom;
  }

  isBare(written: string): boolean {
    return this.#constantIn(BARE, written) !== undefined;
  }

  /** The net's formula for what is written. */
  read(written: string): string {
    return this.isBare(written) ? `MassAction(${written})` : (this.#constantIn(BRACKETED, written) ?? written);
  }

  write({ rates, reversible }: Transition, arcs: readonly Arc[]): string {
    const rate = oneLine(rates[0] ?? "");
    const whole = this.#constantIn(BARE, rate) ?? this.#constantIn(BRACKETED, rate);
    if (whole === undefined) return (!reversible && this.#constantIn(MASS_ACTION, rate)) || rate;
    // Without reactants, the two meanings are one.
    return reversible || arcs.some(({ kind }) => kind === "input" || kind === "read") ? `(${whole})` : whole;
  }
}
