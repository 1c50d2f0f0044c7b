/** Gives a function that does what it is handed at most every `milliseconds`, and for at most a tenth of the time. */
export function throttle(milliseconds: number): (work: () => void) => void {
  let next = performance.now() + milliseconds;
  return (work) => {
    const start = performance.now();
    if (start < next) return;
    work();
    const end = performance.now();
    next = milliseconds === 0 ? 0 : end + Math.max(milliseconds, 10 * (end - start));
  };
}
