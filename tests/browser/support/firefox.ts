import type { BrowserType } from "playwright-core";

export const IN_FIREFOX = process.env.TEST_BROWSER === "firefox";

/** An earlier Playwright: 1.66 begins each profile with `emulation.setMediaFeaturesOverride`, which Firefox 153 lacks. */
export const firefox = async () => (await import("playwright-for-firefox")).firefox as unknown as BrowserType;
