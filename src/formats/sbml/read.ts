import type { Files } from "../files.ts";
import type { ModelFile } from "../model-file.ts";
import type { XmlElement } from "../xml.ts";
import { withOwnNet } from "./own-net.ts";
import { translateSbml } from "./translate.ts";

export { translateSbml };

/** The net that an SBML file describes. An export of our own comes back as the net that it was made from. */
export const readSbml = (root: XmlElement, files?: Files, path?: string): ModelFile =>
  withOwnNet(root, translateSbml(root, undefined, files, path).file);
