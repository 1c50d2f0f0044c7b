import {
  add,
  all,
  apply,
  applyTo,
  asTruth,
  choose,
  hasLimitedDomain,
  identification,
  isComparison,
  mul,
  reading,
  replacement,
  sub,
  substitution,
} from "../expr/algebra.ts";
import {
  type Expr,
  isNumber,
  memoised,
  number,
  ONE,
  type Operation,
  type Operator,
  type Ref,
  ref,
  refsOf,
  visit,
  ZERO,
} from "../expr/expr.ts";
import { calculate } from "../expr/maths.ts";
import { InputError } from "../problem.ts";
import { withCommas } from "../wording.ts";
import { type Behaviour, mapBehaviour, movingIn } from "./behaviour.ts";
import { withoutKinks } from "./kinks.ts";
import { mayFlow, mayJump, Role } from "./roles.ts";
import { cellAt, isPlace, placeAt, type Rows } from "./rows.ts";
import { type Timetable, Timetables } from "./timetable.ts";

/**
 * Where a test on something that moves changes its answer: at left = right or, for `floor(left)`, at each whole number.
 * Formulas read the answer from a switch, which changes at located events only, so that the ODEs stay smooth.
 */
export interface SurfaceFamily {
  readonly rows: Rows;
  readonly left: Expr;
  readonly right: Expr;
  readonly isFloor: boolean;
}

interface Shape extends Omit<SurfaceFamily, "rows"> {
  readonly ids: number[];
  readonly columns: Record<"slot" | "param" | "switch", number[]>;
  readonly known: Map<string, number>;
}

const MIRRORED: Partial<Record<Operator, Operator>> = { lt: "gt", le: "ge", gt: "lt", ge: "le" };

/** While a marking slides along a surface its switches lie between 0 and 1, so logic on them is done as arithmetic. */
function logicOnShares(op: Operator, [a, b, c]: readonly Expr[]): Expr {
  if (op === "not") return sub(ONE, a);
  if (op === "and") return mul(a, b);
  if (op === "or") return sub(ONE, mul(sub(ONE, a), sub(ONE, b)));
  // The branch that is off may not be a number.
  return add(choose(a, mul(a, b), ZERO), isNumber(c, 0) ? ZERO : choose(sub(ONE, a), mul(sub(ONE, a), c), ZERO));
}

/** Outside a timetable, every test is worked out at every step, so the time grows as the square of their number. */
const MOST_LOOSE_TESTS = 10_000;

const LEAST_WEIGHT = number(1e-290);

/** A hazard or weight, with the tests spelled out that need a switch. */
function testedValue({ role, rows, enabled, values: [value] }: Behaviour, traits: Uint8Array): Expr {
  const moves = reading(movingIn(rows, traits));
  if (!moves(value)) return value;
  // It waits while its weight is 0, so the time at which that ends is an event.
  if (role === Role.IMMEDIATE) return choose(apply("gt", value, ZERO), apply("max", value, LEAST_WEIGHT), value);
  return role === Role.JUMP && moves(enabled) && hasLimitedDomain([value]) ? choose(enabled, value, ZERO) : value;
}

function testOnSwitches(op: Operator, atOrAbove: Expr, above: Expr): Expr {
  if (op === "ge" || op === "gt") return op === "ge" ? atOrAbove : above;
  if (op === "lt" || op === "le") return sub(ONE, op === "lt" ? atOrAbove : above);
  return op === "eq" ? sub(atOrAbove, above) : sub(ONE, sub(atOrAbove, above));
}

/** Collects the surfaces of a net. Equal ones are one, and one that reads another's switch has the higher number. */
export class SurfaceCollector {
  count = 0;
  private readonly shapes = new Map<string, Shape>();
  private readonly identify = identification();

  private readonly timetables: Timetables;

  constructor(
    private readonly traits: Uint8Array,
    hoist: (expr: Expr) => Expr,
  ) {
    this.timetables = new Timetables(hoist);
  }

  /** The behaviour, with switches in place of the tests whose changes are events. */
  extract(behaviour: Behaviour): Behaviour {
    const { role, rows, changes, values } = behaviour;
    const columns: Int32Array[] = [];
    const switched = this.switcher(rows, columns);
    const formulas = behaviour.event
      ? this.ofEvent(behaviour, switched)
      : {
          enabled: switched(behaviour.enabled),
          values: mayJump(role) || role === Role.IMMEDIATE ? [switched(testedValue(behaviour, this.traits))] : values,
          flow: mayFlow(role) ? switched(behaviour.flow) : behaviour.flow,
          changes: mayFlow(role) ? changes.map((change) => ({ ...change, net: switched(change.net) })) : changes,
        };
    const width = columns.length;
    const cells = new Int32Array(width * rows.ids.length).map(
      (_, cell) => columns[cell % width][Math.floor(cell / width)],
    );
    return { ...behaviour, ...formulas, rows: { ...rows, switches: { width, cells } } };
  }

  families(): SurfaceFamily[] {
    return [...this.shapes.values()].map(({ left, right, isFloor, ids, columns }) => {
      const table = <Cells extends ArrayLike<number>>(cells: Cells): { width: number; cells: Cells } => ({
        width: cells.length / ids.length,
        cells,
      });
      const rows = {
        ids: Int32Array.from(ids),
        places: table(Int32Array.from(columns.slot)),
        params: table(Float64Array.from(columns.param)),
        switches: table(Int32Array.from(columns.switch)),
      };
      return { rows, left, right, isFloor };
    });
  }

  /**
   * An event that `x > 1` sets off finds x at 1. Where its other formulas make a test of its trigger, they read the same
   * switch, and so agree with it.
   */
  private ofEvent(behaviour: Behaviour, switched: (expr: Expr) => Expr): Behaviour {
    const { enabled, rows } = behaviour;
    const moves = reading(movingIn(rows, this.traits));
    const surfaceOf = (part: Expr): string | undefined =>
      part.kind === "op" && (isComparison(part.op) || part.op === "floor") && moves(part)
        ? part.args
            .map((arg) => this.identify(arg))
            .sort()
            .join()
        : undefined;
    const tested = new Set<string | undefined>();
    visit(enabled, (part) => tested.add(surfaceOf(part)));
    tested.delete(undefined);
    const agreeing = replacement((part) => (tested.has(surfaceOf(part)) ? switched(part) : undefined));
    return { ...mapBehaviour(behaviour, agreeing), enabled: switched(enabled) };
  }

  private switcher(rows: Rows, columns: Int32Array[]): (expr: Expr) => Expr {
    const moves = reading(movingIn(rows, this.traits));
    const switches = reading(({ space }) => space === "switch");
    const firstPlace = (expr: Expr): number =>
      refsOf(expr).reduce((least, leaf) => (isPlace(leaf) ? Math.min(least, placeAt(rows, 0, leaf)) : least), Infinity);
    const surface = (left: Expr, right: Expr, isFloor: boolean): [Expr, Expr] => {
      const ids = this.register(rows, columns, { left, right, isFloor });
      columns.push(
        ids.map((id) => 2 * id),
        ids.map((id) => 2 * id + 1),
      );
      return [ref("switch", columns.length - 2), ref("switch", columns.length - 1)];
    };
    const compared = (op: Operator, a: Expr, b: Expr): Expr => {
      if (this.identify(a) === this.identify(b)) return number(calculate(op, [0, 0]));
      if (!moves(a) || (moves(b) && firstPlace(b) < firstPlace(a)))
        return testOnSwitches(MIRRORED[op] ?? op, ...surface(b, a, false));
      return testOnSwitches(op, ...surface(a, b, false));
    };
    const dividesByMoving = memoised<boolean>(
      (expr, recurse) => expr.kind === "op" && ((expr.op === "div" && moves(expr.args[1])) || expr.args.some(recurse)),
    );
    // A switch keeps a branch on up to its surface, and in trial steps beyond it, where the test was to guard it.
    const guarded = (branch: Expr, isOff: Expr, other: Expr): Expr =>
      moves(branch) && (dividesByMoving(branch) || hasLimitedDomain([branch]))
        ? choose(all([isOff, apply("ne", sub(branch, branch), ZERO)]), other, branch)
        : branch;
    // Nothing slides along a test on time, so its switch can choose outright.
    const searched = ({ tests, pieces }: Timetable, switched: (expr: Expr) => Expr): Expr => {
      const values = pieces.map((piece) => switched(piece));
      const search = (first: number, last: number): Expr => {
        if (first < last) {
          const middle = (first + last) >> 1;
          const { op, args } = tests[middle] as Operation;
          return choose(compared(op, args[0], args[1]), search(middle + 1, last), search(first, middle));
        }
        const early = first > 0 ? guarded(values[first], apply("not", tests[first - 1]), values[first - 1]) : values[0];
        return first < tests.length ? guarded(early, tests[first], values[first + 1]) : early;
      };
      return search(0, tests.length);
    };
    let looseTests = 0;
    const readsPlace = reading(isPlace);
    return memoised((expr, recurse) => {
      if (expr.kind !== "op" || !moves(expr)) return expr;
      const timetable = this.timetables.of(expr);
      if (timetable) return searched(timetable, recurse);
      const { op } = expr;
      if (isComparison(op) && !readsPlace(expr) && ++looseTests > MOST_LOOSE_TESTS) {
        throw new InputError(
          `A transition makes over ${withCommas(MOST_LOOSE_TESTS)} tests on time, and would have to work out all of them at every step. ` +
            "Write them as one piecewise that compares time itself with numbers.",
        );
      }
      const smooth = isComparison(op) && withoutKinks(op, expr.args[0], expr.args[1], moves);
      if (smooth) return recurse(smooth);
      const isLogic = op === "and" || op === "or" || op === "not" || op === "if";
      const args = expr.args.map((arg, i) => recurse(isLogic && (op !== "if" || i === 0) ? asTruth(arg) : arg));
      if (op === "if" && switches(args[0])) {
        const [test, then, otherwise] = args;
        const holds = asTruth(expr.args[0]);
        return logicOnShares(op, [
          test,
          guarded(then, apply("not", holds), otherwise),
          guarded(otherwise, holds, then),
        ]);
      }
      if (isLogic && op !== "if" && args.some(switches)) return logicOnShares(op, args);
      if (!args.some(moves)) return applyTo(op, args);
      if (isComparison(op)) return compared(op, args[0], args[1]);
      return op === "floor" ? surface(args[0], ZERO, true)[0] : applyTo(op, args);
    });
  }

  /** The number of the surface for each of the rows. */
  private register(rows: Rows, switchColumns: readonly Int32Array[], sides: Omit<SurfaceFamily, "rows">): Int32Array {
    const leaves = refsOf([sides.left, sides.right]).filter(({ space }) => space !== "constant" && space !== "time");
    const spaceOf = (leaf: Ref): keyof Shape["columns"] =>
      leaf.space === "param" || leaf.space === "switch" ? leaf.space : "slot";
    const widths = { slot: 0, param: 0, switch: 0 };
    const renamed = new Map(
      leaves.map((leaf) => [leaf.space + leaf.index, ref(spaceOf(leaf), widths[spaceOf(leaf)]++)]),
    );
    const rename = substitution((leaf) => renamed.get(leaf.space + leaf.index));
    const [left, right] = [rename(sides.left), rename(sides.right)];
    const slotTraits = leaves.filter(isPlace).map((leaf) => this.traits[placeAt(rows, 0, leaf)]);
    const key = [this.identify(left), this.identify(right), sides.isFloor, slotTraits].join(" ");
    const shape: Shape = this.shapes.get(key) ?? {
      ...sides,
      left,
      right,
      ids: [],
      columns: { slot: [], param: [], switch: [] },
      known: new Map(),
    };
    this.shapes.set(key, shape);

    return rows.ids.map((_, row) => {
      const cells = leaves.map((leaf) => {
        if (isPlace(leaf)) return placeAt(rows, row, leaf);
        return leaf.space === "param" ? cellAt(rows.params, row, leaf.index) : switchColumns[leaf.index][row];
      });
      const known = shape.known.get(cells.join());
      if (known !== undefined) return known;
      shape.known.set(cells.join(), this.count);
      shape.ids.push(this.count);
      for (const [i, leaf] of leaves.entries()) shape.columns[spaceOf(leaf)].push(cells[i]);
      return this.count++;
    });
  }
}
