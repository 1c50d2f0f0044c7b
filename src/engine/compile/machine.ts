import { snapToDecimal, snapToWhole } from "../expr/maths.ts";
import { fixedVector } from "../ode/stepper.ts";
import { givenConstantCount } from "./names.ts";
import { compileObservers, type Observe, resolveObservers } from "./observer-code.ts";
import { compileOdes, type Extras, type Odes } from "./ode-code.ts";
import type { Program } from "./program.ts";
import { Role, Trait } from "./roles.ts";
import { SURFACE_CODE, type SurfaceCode } from "./surface-code.ts";
import { TRANSITION_CODE, type TransitionCode } from "./transition-code.ts";
import { type Memory, Unit } from "./unit.ts";

type Code = TransitionCode & SurfaceCode;

const MAKERS: { readonly [Name in keyof Code]: (unit: Unit) => Code[Name] } = { ...TRANSITION_CODE, ...SURFACE_CODE };

/** A firing would leave a place with a marking that it cannot hold. */
export class BadMarking extends Error {
  constructor(
    readonly value: number,
    readonly place: number,
    readonly transition: number,
  ) {
    super("bad marking");
  }
}

/** A program's generated code, made on first use, and the memory that it works on. It holds one run at a time. */
export class Machine {
  readonly memory: Memory;
  private readonly made = new Map<string, unknown>();

  constructor(readonly program: Program) {
    const { traits, roles } = program;
    const m = fixedVector(program.placeCount + 1);
    // Where tokens flow throughout, a weight that reads them may carry a fraction to any place.
    const isFluid =
      !roles.includes(Role.EITHER) && traits.some((bits) => bits & Trait.DISCRETE && bits & Trait.FLOWING);
    this.memory = {
      m,
      c: fixedVector(givenConstantCount(program.net) + program.derivedConstants.length),
      s: fixedVector(2 * program.surfaceCount),
      u: fixedVector(2 * program.surfaceCount),
      active: new Uint8Array(program.transitionCount),
      variates: new Float64Array(program.variateCounts?.reduce((most, count) => Math.max(most, count)) ?? 0).fill(0.5),
      kept: new Float64Array(program.behaviours.reduce((most, { kept }) => Math.max(most, kept.length), 0)),
      result: fixedVector(3),
      checked(value, place, transition, from = m[place]) {
        const holdsTokens = !isFluid && (traits[place] & (Trait.DISCRETE | Trait.FLOWING)) === Trait.DISCRETE;
        const held = holdsTokens ? snapToWhole(value) : snapToDecimal(value, Math.max(Math.abs(value), Math.abs(from)));
        if (holdsTokens ? Number.isInteger(held) && held >= 0 && held <= 2 ** 53 : Number.isFinite(held)) return held;
        throw new BadMarking(value, place, transition);
      },
      refuse(value, place, transition) {
        throw new BadMarking(value, place, transition);
      },
    };
  }

  code<Name extends keyof Code>(name: Name): Code[Name] {
    return this.once(name, () => MAKERS[name](new Unit(this.program, this.memory)));
  }

  odes(extras: Extras): Odes {
    return this.once(JSON.stringify(extras), () => compileOdes(this.program, this.memory, extras));
  }

  observers(indices: readonly number[]): Observe {
    return this.once(`observers ${indices}`, () =>
      compileObservers(new Unit(this.program, this.memory), resolveObservers(this.program, indices)),
    );
  }

  once<Made>(key: string, make: () => Made): Made {
    if (!this.made.has(key)) this.made.set(key, make());
    return this.made.get(key) as Made;
  }
}
