/** SplitMix64, as numbers in [0, 1). */
function uniforms(seed: number): () => number {
  let state = BigInt(seed);
  return () => {
    state = BigInt.asUintN(64, state + 0x9e3779b97f4a7c15n);
    let bits = BigInt.asUintN(64, (state ^ (state >> 30n)) * 0xbf58476d1ce4e5b9n);
    bits = BigInt.asUintN(64, (bits ^ (bits >> 27n)) * 0x94d049bb133111ebn);
    return Number((bits ^ (bits >> 31n)) >> 32n) / 2 ** 32;
  };
}

/** `count` points in the unit cube, exactly one in each of the `count` slices along every axis. */
export function hypercubeSamples(count: number, dimensions: number, seed: number): number[][] {
  const uniform = uniforms(seed);
  const axes = Array.from({ length: dimensions }, () => {
    const axis = Array.from({ length: count }, (_, slice) => (slice + uniform()) / count);
    for (let i = count - 1; i > 0; i--) {
      const j = Math.floor(uniform() * (i + 1));
      [axis[i], axis[j]] = [axis[j], axis[i]];
    }
    return axis;
  });
  return Array.from({ length: count }, (_, point) => axes.map((axis) => axis[point]));
}
