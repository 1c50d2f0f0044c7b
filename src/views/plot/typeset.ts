import { parseXml, XmlElement } from "@rgrove/parse-xml";
import katex from "katex";

/** A piece of a line in one style. Its size, and its height above the baseline, are fractions of the line's size. */
export interface Run {
  readonly text: string;
  readonly size: number;
  readonly rise: number;
  readonly italic?: boolean;
  readonly bold?: boolean;
}

type Style = Omit<Run, "text">;

const SCRIPT = 0.72;
const [BELOW, ABOVE] = [-0.22, 0.4];
const SPACED = /^[-−+=<>≤≥≈≠∼≡∝∈×⋅±→←↔⇌⇒]$/;
const THIN_SPACE = "\u2009";
const ACCENTS: Readonly<Record<string, string>> = {
  "˙": "\u0307",
  "¨": "\u0308",
  ˉ: "\u0304",
  "‾": "\u0305",
  "^": "\u0302",
  "~": "\u0303",
  "\u20d7": "\u20d7",
};
const MOST_KEPT = 500;

/** A sign that follows an operand has space around it. */
const isOperand = (part?: XmlElement) => part !== undefined && (part.name !== "mo" || /^[)\]}|⟩]$/.test(part.text));

/** MathML on one line: a fraction has a slash, and limits stand beside their sign. */
function runsIn(element: XmlElement, style: Style, follows = false): Run[] {
  const { name, attributes, text } = element;
  const parts = element.children.filter((child) => child instanceof XmlElement);
  const plain = (text: string): Run => ({ ...style, text });
  const all = () => parts.flatMap((part, index) => runsIn(part, style, isOperand(parts[index - 1])));
  const script = (part: XmlElement, rise: number) =>
    runsIn(part, { size: style.size * SCRIPT, rise: style.rise + rise * style.size });
  const grouped = (part: XmlElement) => {
    const isSum = part.children.some(
      (child) => child instanceof XmlElement && child.name === "mo" && SPACED.test(child.text),
    );
    const isProduct = part === parts.at(-1) && part.name === "mrow" && part.children.length > 1;
    return isSum || isProduct ? [plain("("), ...runsIn(part, style), plain(")")] : runsIn(part, style);
  };
  const [base, first, second] = parts;
  switch (name) {
    case "annotation":
    case "mphantom":
      return [];
    case "mspace":
      return Number.parseFloat(attributes.width) > 0 ? [plain("\u00a0")] : [];
    case "mi":
    case "mn":
    case "mo":
    case "mtext": {
      if (parts.length > 0) return all();
      const variant = attributes.mathvariant ?? (name === "mi" && /^\p{L}$/u.test(text) ? "italic" : "");
      const gap = name === "mo" && follows && style.size === 1 && SPACED.test(text) ? THIN_SPACE : "";
      const shown = text.replace(/[\u2061-\u2064\u200b]/g, "");
      return shown
        ? [{ ...plain(gap + shown + gap), italic: variant.includes("italic"), bold: variant.includes("bold") }]
        : [];
    }
    case "msub":
    case "munder":
      return [...runsIn(base, style), ...script(first, BELOW)];
    case "msup":
    case "mover": {
      const accent = name === "mover" && ACCENTS[first.text];
      const runs = runsIn(base, style);
      if (accent) return runs.map((run) => ({ ...run, text: run.text + accent }));
      // A prime is raised already.
      return [...runs, ...(/^′+$/.test(first.text) ? runsIn(first, style) : script(first, ABOVE))];
    }
    case "msubsup":
    case "munderover":
      return [...runsIn(base, style), ...script(first, BELOW), ...script(second, ABOVE)];
    case "mfrac":
      return [...grouped(base), plain("/"), ...grouped(first)];
    case "msqrt":
      return [plain("√"), ...grouped(base)];
    case "mroot":
      return [...script(first, ABOVE), plain("√("), ...runsIn(base, style), plain(")")];
    default:
      return all();
  }
}

function convert(formula: string): Run[] | string {
  try {
    const { root } = parseXml(katex.renderToString(formula, { output: "mathml", strict: false }));
    return root ? runsIn(root, { size: 1, rise: 0 }) : [];
  } catch (error) {
    const cause = error instanceof katex.ParseError ? error.rawMessage : "It cannot be read";
    return `A label has faulty TeX. ${cause}.`;
  }
}

const known = new Map<string, Run[] | string>();

/** TeX as runs of real text, which every format can hold; or else what is wrong with it. */
export function typeset(formula: string): Run[] | string {
  if (known.size > MOST_KEPT) known.clear();
  const made = known.get(formula) ?? convert(formula);
  known.set(formula, made);
  return made;
}
