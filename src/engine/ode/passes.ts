// A pass over a vector costs far more than the arithmetic in it, so sums of several vectors are generated as one loop.

type Vectors = readonly Float64Array[];

/** Sets `out` to a fixed weighted sum of the vectors. */
export type CombiningPass = (vectors: Vectors, out: Float64Array) => void;

export function combination(weights: readonly number[]): CombiningPass {
  const used = [...weights.keys()].filter((k) => weights[k] !== 0);
  return new Function(
    "vectors",
    "out",
    `${used.map((k) => `const v${k} = vectors[${k}];`).join(" ")}
    for (let i = 0; i < out.length; i++) out[i] = ${used.map((k) => `${weights[k]} * v${k}[i]`).join(" + ") || "0"};`,
  ) as CombiningPass;
}

/** For polynomials of one degree whose coefficients are vectors, lowest power first. */
export interface PolynomialPasses {
  /** to(x) = from(scale·(x + by)) */
  recentre(from: Vectors, to: Vectors, scale: number, by: number): void;
  /** terms(x) += polynomial(x)·vector */
  add(terms: Vectors, polynomial: Float64Array, vector: Float64Array): void;
}

const byDegree: PolynomialPasses[] = [];

export function polynomialPasses(degree: number): PolynomialPasses {
  byDegree[degree] ??= new Function(emitPolynomialPasses(degree))() as PolynomialPasses;
  return byDegree[degree];
}

function emitPolynomialPasses(degree: number): string {
  const each = (line: (k: number) => string) => Array.from({ length: degree + 1 }, (_, k) => line(k)).join(" ");
  const horner: string[] = [];
  for (let low = 0; low < degree; low++) for (let k = degree; k > low; k--) horner.push(`z${k - 1} += by * z${k};`);
  return `return {
    recentre(from, to, scale, by) {
      ${each((k) => `const from${k} = from[${k}], to${k} = to[${k}], scale${k} = ${k === 0 ? 1 : `scale * scale${k - 1}`};`)}
      for (let i = 0; i < from0.length; i++) {
        ${each((k) => `let z${k} = scale${k} * from${k}[i];`)}
        ${horner.join(" ")}
        ${each((k) => `to${k}[i] = z${k};`)}
      }
    },
    add(terms, polynomial, vector) {
      ${each((k) => `const term${k} = terms[${k}], weight${k} = polynomial[${k}];`)}
      for (let i = 0; i < vector.length; i++) {
        const value = vector[i];
        ${each((k) => `term${k}[i] += weight${k} * value;`)}
      }
    },
  };`;
}
