import { convertClass, timingOf } from "../engine/convert/class.ts";
import { toColoured } from "../engine/convert/coloured.ts";
import { type Converted, lossOf } from "../engine/convert/losses.ts";
import { withMainValues } from "../engine/convert/main-values.ts";
import type { Net } from "../engine/net/net.ts";
import { InputError, warning } from "../engine/problem.ts";
import { didYouMean } from "../engine/suggest.ts";
import { beyondAndl } from "./andl/additions.ts";
import { writeAndl } from "./andl/write.ts";
import { writeAntimony } from "./antimony/write.ts";
import { type Draw, writeReport } from "./latex/report.ts";
import type { ModelFile, Written } from "./model-file.ts";
import { writeOdeLatex, writeOdeText } from "./odes/write.ts";
import { writePnml } from "./pnml/write.ts";
import { exportSbml } from "./sbml/own-net.ts";
import { SNOOPY_CLASSES, snoopyExtension } from "./snoopy/classes.ts";
import { writeSnoopy } from "./snoopy/write.ts";
import { beyondSnoopy } from "./snoopy/write-losses.ts";

/** Each node or arc takes a kilobyte, and a larger file could not be read back. */
const MAX_SNOOPY_ELEMENTS = 150_000;

/** A format. `exportModel` in views/export.ts runs its steps in order: fit, lay out, write. */
export interface Writer {
  /** For `--to`. */
  readonly name: string;
  readonly label: string;
  /** With their dots. */
  readonly extensions: readonly string[];
  /** The extension that suits a net as it is; the first if absent. */
  readonly extensionFor?: (net: Net) => string;
  /** Converts the model to the class that the extension stands for. The result lists only the conversion's losses. */
  readonly fit?: (file: ModelFile, extension: string) => ModelFile;
  /** The nodes should have graphics first. */
  readonly layout?: true;
  /** A model in this format can be run, but has no unit. */
  readonly losesUnit?: true;
  /** The format has a place for simulation settings and views. */
  readonly storesRuns?: true;
  readonly write: (file: ModelFile, extension?: string, draw?: Draw) => Written;
}

export const WRITERS: readonly Writer[] = [
  {
    name: "andl",
    losesUnit: true,
    label: "ANDL or CANDL",
    extensions: [".andl", ".candl"],
    extensionFor: (net) => (net.colours ? ".candl" : ".andl"),
    fit: (file, extension) => inClass(file, "hpn", extension === ".candl"),
    write: writeAndlFile,
  },
  {
    name: "snoopy",
    losesUnit: true,
    label: "Snoopy",
    extensions: [...SNOOPY_CLASSES.keys()],
    extensionFor: snoopyExtension,
    fit(file, extension) {
      const { timing = "hpn", coloured = Boolean(file.net.colours) } = SNOOPY_CLASSES.get(extension) ?? {};
      const fitted = inClass(file, timing === "pn" || timing === "xpn" ? "spn" : timing, coloured);
      const { places, transitions, arcs } = fitted.net;
      if (places.length + transitions.length + arcs.length <= MAX_SNOOPY_ELEMENTS) return fitted;
      throw new InputError(`Snoopy XML is limited to ${MAX_SNOOPY_ELEMENTS} nodes and arcs: write ANDL instead`);
    },
    layout: true,
    storesRuns: true,
    write: writeSnoopy,
  },
  {
    name: "sbml",
    label: "SBML",
    extensions: [".xml", ".sbml"],
    write: (file) => withoutRuns(file, exportSbml(file.net, file.values)),
  },
  {
    name: "antimony",
    label: "Antimony",
    extensions: [".ant"],
    write: (file) => withoutRuns(file, writeAntimony(file.net, file.values)),
  },
  {
    name: "pnml",
    losesUnit: true,
    label: "PNML",
    extensions: [".pnml"],
    layout: true,
    write: (file) => withoutRuns(file, writePnml(file.net, file.values)),
  },
  {
    name: "odes",
    label: "ODEs as text",
    extensions: [".txt", ".ode", ".odes"],
    write: ({ net, values }) => writeOdeText(net, values),
  },
  {
    name: "odes-latex",
    label: "ODEs in LaTeX",
    extensions: [".odes.tex", ".ode.tex"],
    write: ({ net, values }) => writeOdeLatex(net, values),
  },
  {
    name: "latex",
    label: "LaTeX report",
    extensions: [".tex"],
    layout: true,
    write: ({ net, values }, _, draw) => writeReport(net, values, draw),
  },
];

export function extensionFor(writer: Writer, net: Net): string {
  return writer.extensionFor?.(net) ?? writer.extensions[0];
}

/**
 * The format that a file name's extension stands for, or that is called so: by its own name, or by an extension
 * without the dot. `extension` is absent if only the format was named.
 */
export function writerFor(nameOrFile: string, writers = WRITERS): { writer: Writer; extension?: string } {
  const wanted = nameOrFile.toLowerCase();
  const choices = writers.flatMap((writer) => writer.extensions.map((extension) => ({ writer, extension })));
  const named = writers.find(({ name }) => name === wanted);
  if (named) return { writer: named };
  const [longest] = choices
    .filter(({ extension }) => `.${wanted}`.endsWith(extension))
    .sort((a, b) => b.extension.length - a.extension.length);
  if (longest) return longest;
  const names = writers.map(({ name }) => name);
  const hint = didYouMean(wanted.replace(/^.*\./s, ""), [
    ...names,
    ...choices.map(({ extension }) => extension.slice(1)),
  ]);
  const known = `The formats are ${names.join(", ")}, with the extensions ${choices.map(({ extension }) => extension).join(" ")}`;
  throw new InputError(`No format goes by the name ${nameOrFile}.${hint} ${known}`);
}

/** The model with a converted net. Unfolding writes the selected values into the net, so the choice is dropped then. */
export function withConverted(file: ModelFile, { net, losses }: Converted): ModelFile {
  const unfolded = file.net.colours && !net.colours;
  // A stored algorithm such as `continuous` would undo a change of kinds.
  const rekinded = file.settings && timingOf(net) !== timingOf(file.net);
  const settings = rekinded ? { ...file.settings, algorithm: "auto" as const } : file.settings;
  return { net, values: unfolded ? undefined : file.values, settings, views: file.views, losses };
}

function inClass(file: ModelFile, timing: "spn" | "cpn" | "hpn", coloured: boolean): ModelFile {
  const { net, values } = file;
  if (!coloured) return withConverted(file, convertClass(net, timing, values));
  if (!net.colours) {
    const converted = convertClass(net, timing, values);
    return withConverted(file, { net: toColoured(converted.net).net, losses: converted.losses });
  }
  if (timing === "hpn" || timingOf(net) === timing) return { ...file, losses: [] };
  const remedy = `write ${snoopyExtension(net)}, or .${timing} to unfold and convert it`;
  throw new InputError(`This coloured net has kinds of node that a .col${timing} file cannot hold: ${remedy}`);
}

/** For a format that holds only the net. */
function withoutRuns({ settings, views = [] }: ModelFile, { text, losses }: Written): Written {
  const unkept = settings ? [warning("The simulation settings are not kept.")] : [];
  return { text, losses: [...losses, ...unkept, ...lossOf("The views are not kept", views)] };
}

function writeAndlFile(file: ModelFile): Written {
  const { net, losses } = withMainValues(file.net, file.values);
  const written = writeAndl(net, { hidesLabels: true });
  return withoutRuns(file, {
    ...written,
    losses: [...losses, ...written.losses, ...beyondAndl(net), ...beyondSnoopy(net)],
  });
}
