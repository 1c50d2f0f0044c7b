import { type Random, ZIGGURAT } from "../../simulate/state/random.ts";
import { the } from "./scope.ts";

// `Random` as JavaScript to write into a larger function, where a call would cost more than the draw.

export const randomScope = (random: Random) => ({ random, words: random.words, ZIGGURAT });

const nextBits = (name: string): string => `
  const ${name}Sum = (a + d) | 0, ${name} = (((${name}Sum << 7) | (${name}Sum >>> 25)) + a) | 0, ${name}Shifted = b << 9;
  c ^= a; d ^= b; b ^= c; a ^= d; c ^= ${name}Shifted; d = (d << 11) | (d >>> 21);`;

const DRAW = `let a = words[0], b = words[1], c = words[2], d = words[3];
  ${nextBits("upper")} ${nextBits("lower")}
  words[0] = a; words[1] = b; words[2] = c; words[3] = d;
  const uniform = ((upper >>> 5) * ${2 ** 26} + (lower >>> 6)) * ${2 ** -53};`;

/** Declares a variable. */
export const uniformText = (name: string): string => `let ${name}; { ${DRAW} ${name} = uniform; }`;

export const exponentialText = (target: string): string => `{ ${DRAW}
  const layer = ((upper & 31) << 5) | (lower & 31), x = uniform * ZIGGURAT[layer];
  ${target} = x < ZIGGURAT[layer + 1] ? x : +${the.random.finishExponential}(layer, x);
}`;
