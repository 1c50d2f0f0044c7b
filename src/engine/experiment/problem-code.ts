import { Machine } from "../compile/machine.ts";
import { type Contribution, compileJacobian, emitTerms, type Odes, onTrueTotals } from "../compile/ode-code.ts";
import { compile, type Program } from "../compile/program.ts";
import { mayFlow } from "../compile/roles.ts";
import { grossOf } from "../compile/round-off.ts";
import { isPlace } from "../compile/rows.ts";
import { Unit } from "../compile/unit.ts";
import { choose, mul } from "../expr/algebra.ts";
import { differentiate } from "../expr/differentiate.ts";
import { type Expr, type Ref, refsOf, ZERO } from "../expr/expr.ts";
import type { TransitionFamily } from "../net/flat.ts";

type Evaluation = Odes["derivative"];
type Along = (t: number, y: Float64Array, out: Float64Array, dc: Float64Array, dm: Float64Array) => void;

export const NO_EXTRAS = { totals: [], hazard: false } as const;

export const isTimed = ({ kind }: Pick<TransitionFamily, "kind">): boolean =>
  kind !== "stochastic" && kind !== "continuous";

/** The program with its events and its timed and immediate transitions idle. All nodes keep their numbers. */
export function flowsOf(program: Program, adaptive: boolean): Program {
  const { net, flat, roles } = program;
  if (roles.every(mayFlow)) return program;
  const idle = { kind: "continuous", arcs: [], rate: [ZERO], condition: undefined, event: undefined } as const;
  const transitions = flat.transitions.map((family) => (isTimed(family) ? { ...family, ...idle } : family));
  return compile(net, { ...flat, transitions }, "continuous", adaptive);
}

const mapTerms = (contribution: Contribution, map: (amount: Expr) => Expr): Contribution => ({
  ...contribution,
  terms: contribution.terms.map((term) => ({ ...term, amount: map(term.amount) })),
});

/** The generated code of a program's equations, made on first use, on a memory that no run touches. */
export class ProblemCode {
  readonly machine: Machine;
  readonly odes: Odes;
  /** Whose numbers the memory holds. */
  user?: object;

  constructor(readonly program: Program) {
    this.machine = new Machine(program);
    this.odes = this.machine.odes(NO_EXTRAS);
  }

  get jacobian(): ReturnType<typeof compileJacobian> {
    const { machine, program, odes } = this;
    return machine.once("exact", () => compileJacobian(program, machine.memory, odes.contributions, odes.size, false));
  }

  get gross(): Evaluation {
    return this.machine.once("gross", () => {
      const gross = grossOf();
      const evaluate: Evaluation = this.unit().sweep(
        this.odes.contributions,
        "t, y, out",
        "out.fill(0);",
        (site, each) => emitTerms(site, mapTerms(each, gross), false),
      );
      return onTrueTotals(this.program, evaluate);
    });
  }

  /** The slope of the right side when the constants change at the rates `dc`, and the held places at `dm`. */
  get along(): Along {
    return this.machine.once("along", () =>
      this.unit().sweep(this.odes.contributions, "t, y, out, dc, dm", "out.fill(0);", (site, { terms }) => {
        const velocities = new Map<Ref, string>();
        const velocityOf = (leaf: Ref): Expr => {
          const isHeld = isPlace(leaf) && !site.component(leaf);
          if (!isHeld && leaf.space !== "constant") return ZERO;
          const velocity = { ...leaf };
          velocities.set(velocity, isHeld ? `dm[${site.place(leaf)}]` : `dc[${leaf.index}]`);
          return velocity;
        };
        const read = site.onState("u");
        const emit = site.block.emitter((leaf) => velocities.get(leaf) ?? read(leaf));
        for (const { components, amount } of terms) {
          for (const source of refsOf(amount)) {
            const velocity = velocityOf(source);
            if (velocity === ZERO) continue;
            // A slope that is not finite counts for nothing if what it is taken by stands still.
            const part = choose(velocity, mul(differentiate(amount, source), velocity), ZERO);
            const value = emit(part);
            site.block.add(`out[${site.cell({ width: 1, cells: components }, 0)}] += ${value};`);
          }
        }
      }),
    );
  }

  private unit(): Unit {
    return new Unit(this.program, this.machine.memory);
  }
}
