import { type Block, isSearch, literal, operationCode } from "./emit.ts";
import { type Expr, memoised, type Operator, type Ref } from "./expr.ts";
import { binomial, factorial } from "./maths.ts";

/** Code for the least and the greatest value. They are the same code for a value that is known exactly. */
export type Bounds = readonly [low: string, high: string];

const TURN = 2 * Math.PI;
/** Where the gamma function has its minimum, as an argument of `factorial`. */
const LEAST_FACTORIAL_AT = 0.4616321449683623;

/** 0·∞ is 0 here: an infinite bound stands for large finite values. */
const times = (a: number, b: number): number => (a === 0 || b === 0 ? 0 : a * b);
const reaches = (low: number, high: number, phase: number, period: number): boolean =>
  Math.floor((high - phase) / period) >= Math.ceil((low - phase) / period);

function powerBound(pick: (...values: number[]) => number, unbounded: number) {
  return (al: number, ah: number, bl: number, bh: number): number => {
    if (al >= 0) return pick(al ** bl, al ** bh, ah ** bl, ah ** bh);
    if (bl !== bh) return unbounded;
    if (!Number.isInteger(bl)) return pick(0 ** bl, ah ** bl);
    if (ah < 0) return pick(al ** bl, ah ** bl);
    return bl < 0 ? unbounded : pick(al ** bl, ah ** bl, 0 ** bl);
  };
}

/** The functions that code from `boundsEmitter` calls. A bound that is not a number means that nothing is known. */
export const BOUND_FUNCTIONS = {
  mulLow: (al: number, ah: number, bl: number, bh: number): number =>
    al >= 0 && bl >= 0 ? times(al, bl) : Math.min(times(al, bl), times(al, bh), times(ah, bl), times(ah, bh)),
  mulHigh: (al: number, ah: number, bl: number, bh: number): number =>
    al >= 0 && bl >= 0 ? times(ah, bh) : Math.max(times(al, bl), times(al, bh), times(ah, bl), times(ah, bh)),
  powLow: powerBound(Math.min, -Infinity),
  powHigh: powerBound(Math.max, Infinity),
  sinLow: (low: number, high: number): number =>
    reaches(low, high, -Math.PI / 2, TURN) ? -1 : Math.min(Math.sin(low), Math.sin(high)),
  sinHigh: (low: number, high: number): number =>
    reaches(low, high, Math.PI / 2, TURN) ? 1 : Math.max(Math.sin(low), Math.sin(high)),
  cosLow: (low: number, high: number): number =>
    reaches(low, high, Math.PI, TURN) ? -1 : Math.min(Math.cos(low), Math.cos(high)),
  cosHigh: (low: number, high: number): number =>
    reaches(low, high, 0, TURN) ? 1 : Math.max(Math.cos(low), Math.cos(high)),
  tanLow: (low: number, high: number): number => (reaches(low, high, Math.PI / 2, Math.PI) ? -Infinity : Math.tan(low)),
  tanHigh: (low: number, high: number): number =>
    reaches(low, high, Math.PI / 2, Math.PI) ? Infinity : Math.tan(high),
  factorialLow: (low: number, high: number): number =>
    low <= -1 ? -Infinity : factorial(Math.min(high, Math.max(low, LEAST_FACTORIAL_AT))),
  factorialHigh: (low: number, high: number): number =>
    low <= -1 ? Infinity : Math.max(factorial(low), factorial(high)),
  binomialLow: (nl: number, _nh: number, kl: number, kh: number): number =>
    kl === kh ? binomial(nl, kl) : Math.min(nl, 0),
  binomialHigh: (_nl: number, nh: number, kl: number, kh: number): number =>
    kl === kh ? binomial(nh, kl) : 2 ** (Math.max(nh, 0) + 1),
};

/** Functions that rise, with the range of arguments on which they are defined. */
const RISING: Partial<Record<Operator, readonly [least?: number, most?: number]>> = {
  exp: [],
  floor: [],
  atan: [],
  sinh: [],
  tanh: [],
  asinh: [],
  log: [0],
  log10: [0],
  sqrt: [0],
  acosh: [1],
  asin: [-1, 1],
  atanh: [-1, 1],
};

const magnitude = ([low, high]: Bounds): Bounds => [`Math.max(0, ${low}, -${high})`, `Math.max(-${low}, ${high})`];
const truth = (surely: string, surelyNot: string): Bounds => [`${surely} ? 1 : 0`, `${surelyNot} ? 0 : 1`];
const isZero = ([low, high]: Bounds): string => `(${low} === 0 && ${high} === 0)`;
const excludesZero = ([low, high]: Bounds): string => `(${low} > 0 || ${high} < 0)`;

function testBounds(op: Operator, a: Bounds, b: Bounds): Bounds | undefined {
  switch (op) {
    case "lt":
      return truth(`${a[1]} < ${b[0]}`, `${a[0]} >= ${b[1]}`);
    case "le":
      return truth(`${a[1]} <= ${b[0]}`, `${a[0]} > ${b[1]}`);
    case "gt":
    case "ge":
      return testBounds(op === "gt" ? "lt" : "le", b, a);
    case "eq":
    case "ne": {
      const same = `${a[0]} === ${b[1]} && ${a[1]} === ${b[0]}`;
      const apart = `${a[1]} < ${b[0]} || ${a[0]} > ${b[1]}`;
      return op === "eq" ? truth(same, apart) : truth(apart, same);
    }
    case "and":
      return truth(`${excludesZero(a)} && ${excludesZero(b)}`, `${isZero(a)} || ${isZero(b)}`);
    case "or":
      return truth(`${excludesZero(a)} || ${excludesZero(b)}`, `${isZero(a)} && ${isZero(b)}`);
    case "not":
      return truth(isZero(a), excludesZero(a));
    default:
      return undefined;
  }
}

/** A function that adds code for bounds that hold wherever the refs are within theirs and the formula is defined. */
export function boundsEmitter(block: Block, read: (ref: Ref) => Bounds): (expr: Expr) => Bounds {
  const bound = ([low, high]: Bounds): Bounds => [block.bind(low), block.bind(high)];
  const called = (op: Operator, args: readonly Bounds[]): Bounds => [`${op}Low(${args})`, `${op}High(${args})`];

  function operationBounds(op: Operator, args: readonly Bounds[]): Bounds {
    const [a, b, c] = args;
    const domain = RISING[op];
    if (domain) {
      const [least, most] = domain;
      const low = least === undefined ? a[0] : `Math.max(${a[0]}, ${least})`;
      return [operationCode(op, [low]), operationCode(op, [most === undefined ? a[1] : `Math.min(${a[1]}, ${most})`])];
    }
    switch (op) {
      case "add":
      case "min":
      case "max":
        return [
          operationCode(
            op,
            args.map(([low]) => low),
          ),
          operationCode(
            op,
            args.map(([, high]) => high),
          ),
        ];
      case "sub":
        return [`${a[0]} - ${b[1]}`, `${a[1]} - ${b[0]}`];
      case "neg":
        return [`-${a[1]}`, `-${a[0]}`];
      case "mul":
        return args.reduce((left, right, i) => called(op, [i > 1 ? bound(left) : left, right]));
      case "div": {
        // Adding 0 turns −0 into 0, so that a divisor that starts at 0 gives +∞.
        const corners = a.flatMap((top) => b.map((bottom) => `${top} / (${bottom} + 0)`));
        const oneSided = `${b[0]} >= 0 || ${b[1]} < 0`;
        return [`${oneSided} ? Math.min(${corners}) : -Infinity`, `${oneSided} ? Math.max(${corners}) : Infinity`];
      }
      case "abs":
        return magnitude(a);
      case "cosh":
        return [`Math.cosh(${magnitude(a)[0]})`, `Math.cosh(${magnitude(a)[1]})`];
      case "acos":
        return [`Math.acos(Math.min(${a[1]}, 1))`, `Math.acos(Math.max(${a[0]}, -1))`];
      case "if": {
        const end = (side: 0 | 1, either: string): string =>
          `${excludesZero(a)} ? ${b[side]} : ${isZero(a)} ? ${c[side]} : Math.${either}(${b[side]}, ${c[side]})`;
        return [end(0, "min"), end(1, "max")];
      }
      default:
        return testBounds(op, a, b) ?? called(op, args);
    }
  }

  return memoised((expr, recurse) => {
    if (expr.kind === "number") return [literal(expr.value), literal(expr.value)];
    if (expr.kind === "ref") return bound(read(expr));
    if (expr.kind !== "op") throw new Error(`A ${expr.kind} was not resolved`);
    if (isSearch(expr)) {
      const [low, high] = block.search(
        expr,
        2,
        (leaf) => read(leaf)[0],
        (leaf) => boundsEmitter(block, read)(leaf),
      );
      return [low, high];
    }
    const args = expr.args.map(recurse);
    if (args.some(([low, high]) => low !== high)) return bound(operationBounds(expr.op, args));
    const exact = operationCode(
      expr.op,
      args.map(([value]) => value),
    );
    return bound([exact, exact]);
  });
}
