import type { Topic } from "./help.ts";

/** Shows the manual over whatever is open: at a topic, or else where it was left. */
export const openHelp = async (topic?: Topic): Promise<void> => (await import("./help.ts")).showHelp(topic);
