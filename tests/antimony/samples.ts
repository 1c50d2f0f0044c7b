const { E, exp, log, PI } = Math;

/** Antimony as people write it, and what its columns are at time 1. Species are amounts. */
export const SAMPLES: Readonly<Record<string, readonly [text: string, atOne: Readonly<Record<string, number>>]>> = {
  "a rate is the whole law": ["A -> B; k1\nA = 10; k1 = 2", { A: 8, B: 2 }],
  "a net rate may be negative": ["A => B; kf*A - kr*B\nA = 0; B = 2; kf = 1; kr = 1", { A: 1 - exp(-2) }],
  stoichiometries: ["n A + 2B -> 1.5 C + C; 1\nn = 3; A = 5; B = 5; C = 0", { A: 2, B: 3, C: 2.5 }],
  "a law that is set apart, and the last value": ["J: -> A;\nJ = k\nk = 1; k = 3; A = 0", { A: 3 }],
  "boundary species": ["$S -> A; S\nconst T\nT -> A; T\nS = 2; T = 3; A = 0", { S: 2, T: 3, A: 5 }],
  concentrations: [
    "compartment c = 2; species A in c = 3, B in c = 3/c\nA -> ; A\nB -> ; c*B",
    { A: 6 * exp(-0.5), B: 3 / E },
  ],
  "the compartment of a reaction": ["J in c: A -> ; 1\nB -> ; 1 in d\nc = 2; d = 4; A = 1; B = 1", { A: 1, B: 3 }],
  substanceOnly: [
    "compartment c = 2; substanceOnly species A in c = 3, B in c = 3*c, C in c = k\nA -> ; A\nk = 5",
    { A: 3 / E, B: 6, C: 5 },
  ],
  "a compartment that grows": ["compartment c = 1; c' = 1; species A in c = 4\nx := A", { A: 4, x: 2 }],
  rules: ["x' = -x*k\nx = y; y = 2; k := 2*time\nspecies $S := 3*x", { x: 2 / E, S: 6 / E }],
  "an algebraic rule": ["x' = 1; x = 0; const k = 4; var y = 1\n0 = x + 2*y - k", { y: 1.5 }],
  "the past, and rates": ["x' = 2; x = 1; y := delay(x, 0.25); z := rateOf(x)", { y: 2.5, z: 2 }],
  "a past before time 0": ["var x = 3*time; y := delay(x, 2)", { y: -3 }],
  logarithms: ["a := log(8); b := log(2, 8); c := ln(8); d := log10(1000)", { a: log(8), b: 3, c: log(8), d: 3 }],
  functions: [
    "a := root(3, 8) + sqr(3) + pow(2, 3); b := arctan(1) + acos(1); c := ceiling(1.5) + ceil(0.1); d := -7 % 3",
    { a: 19, b: PI / 4, c: 3, d: -1 },
  ],
  precedence: [
    `a := -2^2; b := 2^3^2; c := 2^-1*4; d := 8/2/2 - 1 - 1
     e := piecewise(1, true || false && false, 0); f := piecewise(1, 3 > 2 > 1, 0); g := piecewise(1, 1 < 2 == 2, 0)`,
    { a: -4, b: 512, c: 2, d: 0, e: 0, f: 1, g: 1 },
  ],
  "names that are ours, but not Antimony's": ["Time = 5; Infinity = 2; x := Time + Infinity + time", { x: 8 }],
  "own functions": [
    "function hill(x, K)\n  x^2/(K^2 + x^2);\nend\nfunction one() 1 end\ny := hill(2*time, one())",
    { y: 0.8 },
  ],
  "an event": ["x' = 1; x = 0; y = 0\nat x > 0.75:\n  x = 0, y = x", { x: 0.25, y: 0.75 }],
  "events at the start": ["x = 0; y = 0\nat time >= 0: x = 1\nat time >= 0, t0 = false: y = 1", { x: 0, y: 1 }],
  "delayed events": [
    `x = 0; y = 0; z = 0; w = 0
     at 0.5 after time > 0.25: x = time
     at 0.5 after time > 0.25, fromTrigger = false: y = time
     at 0.5 after time > 0.25 && time < 0.5: z = 1
     at 0.5 after time > 0.25 && time < 0.5, persistent = false: w = 1`,
    { x: 0.25, y: 0.75, z: 1, w: 0 },
  ],
  priorities: ["x = 0\nlate: at time > 0.5, priority = 1: x = 1\nat time > 0.5, priority = 2: x = 2", { x: 1 }],
  "units, names and comments": [
    `/* A model
        of decay */ model *decay() // named
       unit mM = 1e-3 mole/litre; unit substance = 1e-3 mole; unit per_hour = 1/(3600 seconds)
       compartment cell = 2 litre; species A in cell = 3 mM  # at first
       J: A -> ; cell*k*\\
          A
       k = 1; k has per_hour; A is "Glucose // 6"; A.sboTerm = 247
     end
     decay is "Decay"`,
    { A: 6 / E },
  ],
  modules: [
    `model step(S, k)
       J: S -> P; k*S
       S = 7; P = 0; k = 1
     end
     model whole
       A: step(X, fast); B: step(); C: step()
       B.P is A.P; B.S = 1; B.k = 0.5; X = 2; fast = 2
       delete C.J
     end`,
    { X: 2 * exp(-2), B_S: exp(-0.5), A_P: 3 - 2 * exp(-2) - exp(-0.5), C_S: 7 },
  ],
  "conversion factors": [
    "A -> B; 1\nA = 5; B = 0; A.conversionFactor = f; model.conversionFactor = g; f = 2; g = 3",
    { A: 3, B: 3 },
  ],
};
