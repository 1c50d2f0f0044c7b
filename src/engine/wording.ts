export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

export function sizeText({ places, transitions, arcs }: Record<"places" | "transitions" | "arcs", number>): string {
  return `${counted(places, "place")}, ${counted(transitions, "transition")} and ${counted(arcs, "arc")}`;
}
