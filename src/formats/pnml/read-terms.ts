import { counted } from "../../engine/wording.ts";
import { child, children, errorAt, requiredAttribute, type XmlElement } from "../xml.ts";
import { labelText, truthOf } from "./labels.ts";
import { type Literal, type Sorts, wholeAttribute } from "./read-sorts.ts";

/** A term in CANDL's spelling. */
interface Spelt {
  readonly text: string;
  /** How tightly its outermost operator binds. */
  readonly level: number;
  readonly literal?: Literal;
}

const [SUM, COUNTED, OR, AND, COMPARISON, ADDITION, PRODUCT, PREFIX, ATOM] = [0, 1, 2, 3, 4, 5, 6, 7, 8];
const MAX_STEPS = 2_000_000;

const INFIX = new Map<string, readonly [sign: string, level: number]>([
  ["add", ["++", SUM]],
  ["subtract", ["--", SUM]],
  ["or", ["|", OR]],
  ["and", ["&", AND]],
  ["equality", ["=", COMPARISON]],
  ["inequality", ["!=", COMPARISON]],
  ["lessthan", ["<", COMPARISON]],
  ["lessthanorequal", ["<=", COMPARISON]],
  ["greaterthan", [">", COMPARISON]],
  ["greaterthanorequal", [">=", COMPARISON]],
  ["lt", ["<", COMPARISON]],
  ["leq", ["<=", COMPARISON]],
  ["gt", [">", COMPARISON]],
  ["geq", [">=", COMPARISON]],
  ["addition", ["+", ADDITION]],
  ["subtraction", ["-", ADDITION]],
  ["mult", ["*", PRODUCT]],
  ["div", ["/", PRODUCT]],
  ["mod", ["%", PRODUCT]],
]);

const atom = (text: string): Spelt => ({ text, level: text.startsWith("-") ? PREFIX : ATOM });
const above = (level: number, term: Spelt): string => (term.level > level ? term.text : `(${term.text})`);
const ofLiteral = (literal: Literal): Spelt => ({ ...atom(literal.textAt(literal.position)), literal });
const negation = (term: Spelt): Spelt => ({ text: `!${above(PREFIX, term)}`, level: PREFIX });

function joined(name: string, terms: readonly Spelt[]): Spelt {
  const [sign, level] = INFIX.get(name) ?? ["++", SUM];
  return terms.length === 1 ? terms[0] : { text: terms.map((term) => above(level, term)).join(` ${sign} `), level };
}

function stepped(term: Spelt, by: number): Spelt {
  const { literal } = term;
  if (literal) return ofLiteral({ ...literal, position: (literal.position + by + literal.size) % literal.size });
  return { text: `${by > 0 ? "+" : "-"}${above(PREFIX, term)}`, level: PREFIX };
}

function repeated(count: Spelt, multiset: Spelt): Spelt {
  return count.text === "1"
    ? multiset
    : { text: `${above(PREFIX, count)}\`${above(PREFIX, multiset)}`, level: COUNTED };
}

class Speller {
  private steps = 0;
  private readonly underWay = new Set<XmlElement>();

  constructor(private readonly sorts: Sorts) {}

  /** `given` holds the arguments of the named operator that is being written out. */
  spell(element: XmlElement, given: ReadonlyMap<XmlElement, Spelt>): Spelt {
    const { name } = element;
    if (name === "subterm" || name === "structure" || name === "def") {
      if (element.children.length !== 1) throw errorAt(element, `<${name}> must hold exactly one term`);
      return this.spell(element.children[0], given);
    }
    const args = children(element, "subterm").map((part) => this.spell(part, given));
    const needs = (least: number, most = least): Spelt[] => {
      const other = element.children.find((part) => part.name !== "subterm");
      if (other) throw errorAt(other, `In <${name}>, <${other.name}> must be inside a <subterm>`);
      if (args.length >= least && args.length <= most) return args;
      throw errorAt(element, `<${name}> needs ${counted(least, "subterm")}, but has ${args.length}`);
    };
    if (INFIX.has(name)) return joined(name, INFIX.get(name)?.[1] === COMPARISON ? needs(2) : needs(1, Infinity));
    switch (name) {
      case "variable":
        return this.variable(element, given);
      case "useroperator":
        return this.operator(element, args);
      case "dotconstant":
        return atom("dot");
      case "all":
        return atom("all");
      case "empty":
        return { text: "0`all", level: COUNTED };
      case "booleanconstant":
        return atom(String(truthOf(element, "value") ?? requiredAttribute(element, "value")));
      case "numberconstant":
        return atom(String(wholeAttribute(element, "value")));
      case "finiteintrangeconstant":
        return this.rangeConstant(element);
      case "tuple":
        return needs(1, Infinity).length === 1 ? args[0] : atom(`(${args.map(({ text }) => text)})`);
      case "numberof":
      case "scalarproduct":
        return needs(1, Infinity).length === 1 ? args[0] : repeated(args[0], joined("add", args.slice(1)));
      case "successor":
      case "predecessor":
        return stepped(needs(1)[0], name === "successor" ? 1 : -1);
      case "not":
        return negation(needs(1)[0]);
      case "imply":
        return joined("or", [negation(needs(2)[0]), args[1]]);
      default:
        throw errorAt(element, `The PNML operator <${name}> is not supported`);
    }
  }

  private variable(element: XmlElement, given: ReadonlyMap<XmlElement, Spelt>): Spelt {
    const declaration = this.sorts.lookUp(element, "refvariable");
    const name = this.sorts.variableName(declaration);
    if (name === undefined) throw errorAt(element, `${element.attributes.get("refvariable")} is not a variable`);
    return given.get(declaration) ?? atom(name);
  }

  private rangeConstant(element: XmlElement): Spelt {
    const value = wholeAttribute(element, "value");
    const range = child(element, "finiteintrange");
    if (!range) return atom(String(value));
    const [start, end] = [wholeAttribute(range, "start"), wholeAttribute(range, "end")];
    return ofLiteral({
      position: value - start,
      size: end - start + 1,
      textAt: (position) => String(start + position),
    });
  }

  private operator(element: XmlElement, args: readonly Spelt[]): Spelt {
    const declaration = this.sorts.lookUp(element, "declaration");
    const literal = this.sorts.literal(declaration);
    if (literal) return ofLiteral(literal);
    // TAPAAL names the dot after its sort.
    if (declaration.name === "namedsort" && child(declaration, "dot")) return atom("dot");
    const id = declaration.attributes.get("id");
    const parts = declaration.name === "partitionelement" ? declaration.children : children(declaration, "def");
    const parameters = children(declaration, "parameter", "variabledecl");
    if (parts.length === 0) throw errorAt(element, `The <${declaration.name}> ${id} is not supported as an operator`);
    if (parameters.length !== args.length)
      throw errorAt(element, `The operator ${id} takes ${parameters.length} arguments`);
    if (this.underWay.has(declaration)) throw errorAt(element, `The operator ${id} is defined in terms of itself`);
    this.underWay.add(declaration);
    const given = new Map(parameters.map((parameter, k) => [parameter, args[k]]));
    const term = joined(
      "add",
      parts.map((part) => this.spell(part, given)),
    );
    this.underWay.delete(declaration);
    this.steps += term.text.length;
    if (this.steps > MAX_STEPS) throw errorAt(element, "This term is too large once its operators are written out");
    return term;
  }
}

/** A high-level label of a node or arc as a colour expression, if it has that label. */
export function readTerm(owner: XmlElement, label: string, sorts: Sorts): string | undefined {
  const element = child(owner, label);
  const structure = child(element, "structure");
  if (structure?.children.length) return new Speller(sorts).spell(structure, new Map()).text;
  if (!element || labelText(owner, label) === undefined) return undefined;
  throw errorAt(element, `This <${label}> is given only as text; a <structure> is needed to read it`);
}
