import { call, type Expr, isNumber, named, number, TIME } from "../../engine/expr/expr.ts";
import { DECIMAL_POINT_ADVICE } from "../../engine/expr/spelling.ts";
import { didYouMean } from "../../engine/suggest.ts";
import { counted } from "../../engine/wording.ts";
import { child, errorAt, type XmlElement } from "../xml.ts";
import { BUILT_IN, DELAY, DRAWS, MATH_CONSTANTS, MATH_OPERATORS, RATE_OF } from "./operators.ts";

export const SYMBOLS = "http://www.sbml.org/sbml/symbols/";
/** The value that Level 3 fixes. */
const AVOGADRO = 6.02214179e23;

/** The operator that each qualifier belongs to. */
const QUALIFIED = new Map([
  ["degree", "root"],
  ["logbase", "log"],
]);

const SPECIAL_NUMBERS = new Map([
  ["inf", Number.POSITIVE_INFINITY],
  ["+inf", Number.POSITIVE_INFINITY],
  ["-inf", Number.NEGATIVE_INFINITY],
  ["nan", Number.NaN],
]);

/** An XML Schema double. */
export function readNumber(text: string, at: XmlElement): number {
  const trimmed = text.trim();
  if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(trimmed)) return Number(trimmed);
  const special = SPECIAL_NUMBERS.get(trimmed.toLowerCase());
  if (special !== undefined) return special;
  throw errorAt(
    at,
    `In <${at.name}>, "${text}" is not a number${/\d,\d/.test(text) ? `; ${DECIMAL_POINT_ADVICE}` : ""}`,
  );
}

export function applyOperator(name: string, args: readonly Expr[], at: XmlElement): Expr {
  const operator = MATH_OPERATORS.get(name);
  if (!operator)
    throw errorAt(at, `<${name}> is not one of SBML's MathML operators.${didYouMean(name, MATH_OPERATORS.keys())}`);
  if (args.length < operator.least || args.length > operator.most) {
    throw errorAt(at, `The operator ${name} cannot take ${counted(args.length, "argument")}`);
  }
  return operator.build(args);
}

function refuseStrayText(element: XmlElement): void {
  if (!element.text) return;
  throw errorAt(
    element,
    `<${element.name}> holds the text "${element.text.slice(0, 40)}", where MathML needs elements`,
  );
}

function refuseChildren({ name, children: [inner] }: XmlElement): void {
  if (inner) throw errorAt(inner, `<${name}> cannot hold <${inner.name}>`);
}

/** What a `math` or `semantics` element holds; undefined if it is empty. */
export function contentOf(wrapper: XmlElement | undefined): XmlElement | undefined {
  if (wrapper) refuseStrayText(wrapper);
  const [first, second] = wrapper?.children.filter(({ name }) => !name.startsWith("annotation")) ?? [];
  if (second) throw errorAt(second, `<${wrapper?.name}> holds more than one formula`);
  return first?.name === "semantics" ? contentOf(first) : first;
}

/** Ids become names and calls. What is built in becomes an operation or a marked call, so no id is mistaken for it. */
export function readMathml(element: XmlElement): Expr {
  switch (element.name) {
    case "ci":
      refuseChildren(element);
      return named(element.text);
    case "cn":
      return number(readCn(element));
    case "csymbol":
      if (symbolOf(element) === "time") return TIME;
      if (symbolOf(element) === "avogadro") return number(AVOGADRO);
      throw unknownSymbol(element);
    case "apply":
      return readApply(element);
    case "piecewise":
      return readPiecewise(element);
    case "semantics":
    case "degree":
    case "logbase":
    case "otherwise": {
      const content = contentOf(element);
      if (!content) throw errorAt(element, `<${element.name}> is empty`);
      return readMathml(content);
    }
  }
  const constant = MATH_CONSTANTS.get(element.name);
  if (constant === undefined) throw errorAt(element, `<${element.name}> is not a value in SBML's MathML`);
  return number(constant);
}

export function symbolOf(csymbol: XmlElement): string {
  return (csymbol.attributes.get("definitionURL") ?? "").trim().replace(SYMBOLS, "");
}

function unknownSymbol(csymbol: XmlElement) {
  return errorAt(csymbol, `The csymbol "${symbolOf(csymbol)}" is not supported here`);
}

function readCn(cn: XmlElement): number {
  const type = cn.attributes.get("type")?.trim() ?? "real";
  if ((cn.attributes.get("base") ?? "10") !== "10") throw errorAt(cn, "Only numbers in base 10 are supported");
  const parts = cn.content
    .map((part) => (typeof part === "string" ? part.trim() : "|"))
    .join("")
    .split("|");
  if (parts.length === 1 && ["real", "integer", "double", "e-notation"].includes(type)) return readNumber(cn.text, cn);
  if (parts.length === 2 && type === "rational") return readNumber(parts[0], cn) / readNumber(parts[1], cn);
  if (parts.length === 2 && type === "e-notation") {
    // Joined as text, which rounds once. Some tools leave an exponent in the mantissa.
    const [mantissa, exponent] = readNumber(parts[0], cn).toExponential().split("e");
    return readNumber(`${mantissa}e${Number(exponent) + readNumber(parts[1], cn)}`, cn);
  }
  throw errorAt(cn, `This <cn> is not a number of type ${type}`);
}

function readApply(element: XmlElement): Expr {
  const [head, ...operands] = element.children;
  if (!head) throw errorAt(element, "<apply> is empty");
  refuseStrayText(element);
  if (head.name !== "piecewise" && head.name !== "csymbol") refuseChildren(head);
  const [qualifier, second] = operands.filter(({ name }) => QUALIFIED.has(name));
  const misplaced = second ?? (qualifier && QUALIFIED.get(qualifier.name) !== head.name ? qualifier : undefined);
  if (misplaced) throw errorAt(misplaced, `<${misplaced.name}> has no meaning in this <${head.name}>`);
  const ordered = qualifier ? [qualifier, ...operands.filter((operand) => operand !== qualifier)] : operands;
  const args = ordered.map(readMathml);
  if (head.name === "ci") return call(head.text, ...args);
  // Some tools wrap a piecewise in an apply of its own.
  if (head.name === "piecewise" && args.length === 0) return readPiecewise(head);
  if (head.name !== "csymbol") return applyOperator(head.name, args, head);
  if (symbolOf(head) === "rateOf") return call(RATE_OF, ...args);
  const symbol = symbolOf(head);
  if (symbol === DELAY && args.length !== 2) throw errorAt(head, "delay takes a value and a time, and nothing else");
  if (symbol === DELAY) return isNumber(args[1], 0) ? args[0] : call(BUILT_IN + DELAY, ...args);
  const draw = DRAWS.get(symbol.replace("distrib/", ""));
  if (!draw) throw unknownSymbol(head);
  return call(BUILT_IN + draw, ...args);
}

function readPiecewise(element: XmlElement): Expr {
  const otherwise = child(element, "otherwise");
  for (const part of [element, ...element.children]) refuseStrayText(part);
  const pieces = element.children.filter((piece) => piece !== otherwise);
  const args = pieces.flatMap((piece) => {
    if (piece.name !== "piece" || piece.children.length !== 2) {
      throw errorAt(piece, "Each part of <piecewise> must be a <piece> with a value and a condition");
    }
    return piece.children;
  });
  return applyOperator("piecewise", (otherwise ? [...args, otherwise] : args).map(readMathml), element);
}
