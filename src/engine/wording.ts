export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** Such as 12,500 or 0.125. It does without `toLocaleString`, whose first call takes as long as a small run. */
export function withCommas(count: number): string {
  if (!(Math.abs(count) < 1e15)) return count.toExponential(1);
  return String(Number(count.toFixed(3))).replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

export const counted = (count: number, noun: string): string => `${withCommas(count)} ${noun}${count === 1 ? "" : "s"}`;

export function sizeText({ places, transitions, arcs }: Record<"places" | "transitions" | "arcs", number>): string {
  return `${counted(places, "place")}, ${counted(transitions, "transition")} and ${counted(arcs, "arc")}`;
}
