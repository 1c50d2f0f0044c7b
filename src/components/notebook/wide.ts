/** Whether there is room for the side pane. Paper has none. */
export const WIDE = matchMedia("screen and (min-width: 1100px)");
