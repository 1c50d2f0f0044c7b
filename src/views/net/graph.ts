/** What a layout method sees of a net: node sizes with their labels, and one link per connected pair. */
export interface Graph {
  readonly sizes: readonly { readonly width: number; readonly height: number }[];
  readonly links: readonly (readonly [number, number])[];
}

/** Lets a page respond during a long layout. */
export const pause = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));
