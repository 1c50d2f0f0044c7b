import type { XmlElement } from "../xml.ts";
import { type Tag, tag } from "../xml-writer.ts";
import { idOf, listed, numeric } from "./attributes.ts";
import { marked, marksOf } from "./markup.ts";

/** `size` of a base unit, to a power. */
export interface Factor {
  readonly kind: string;
  readonly size: number;
  readonly exponent: number;
}

/** The attributes of a model, and the ids that stand for them before Level 3. */
export const MODEL_UNITS: ReadonlyMap<string, string> = new Map([
  ...["substance", "time", "volume", "area", "length"].map((id) => [`${id}Units`, id] as const),
  ["extentUnits", "substance"],
]);

const BEFORE_LEVEL_3 = new Map([
  ["substance", "mol"],
  ["time", "s"],
  ["volume", "l"],
  ["area", "m^2"],
  ["length", "m"],
]);

const pairs = (text: string) => text.split(/\s+/).map((pair) => pair.split(":") as [string, string]);

/** By base unit. */
const SYMBOLS = new Map(
  pairs(`mole:mol litre:l second:s metre:m gram:g kilogram:kg item:item avogadro:avogadro dimensionless:1 ampere:A
    becquerel:Bq candela:cd coulomb:C farad:F gray:Gy henry:H hertz:Hz joule:J katal:kat kelvin:K lumen:lm lux:lx
    newton:N ohm:Ω pascal:Pa radian:rad siemens:S sievert:Sv steradian:sr tesla:T volt:V watt:W weber:Wb`),
);
const OLD_KINDS = new Map(pairs("liter:litre meter:metre Celsius:kelvin"));
const PREFIXES = pairs(":1 d:1e-1 c:1e-2 m:1e-3 µ:1e-6 n:1e-9 p:1e-12 f:1e-15 a:1e-18 z:1e-21 k:1e3 M:1e6");

/** Every symbol with every prefix. Of two spellings of a unit, the first is shown. */
const SPELLINGS: readonly (readonly [symbol: string, kind: string, size: number])[] = [
  ...pairs("min:60 h:3600 d:86400 day:86400").map(([symbol, size]) => [symbol, "second", Number(size)] as const),
  ...PREFIXES.flatMap(([prefix, size]) =>
    [...SYMBOLS, ["litre", "L"], ["molar", "M"]]
      .filter(([kind]) => !prefix || !["item", "avogadro", "dimensionless", "kilogram"].includes(kind))
      .map(([kind, symbol]) => [prefix + symbol, kind, Number(size)] as const),
  ),
];

const rounded = (value: number) => Number(value.toPrecision(12));

function textOf(factors: readonly Factor[]): string | undefined {
  const power = ({ kind, size, exponent }: Factor) => {
    const [known] = SPELLINGS.find((each) => each[1] === kind && each[2] === rounded(size)) ?? [];
    const multiple = kind === "dimensionless" ? `${rounded(size)}` : `(${rounded(size)} ${SYMBOLS.get(kind) ?? kind})`;
    return `${known ?? multiple}${Math.abs(exponent) === 1 ? "" : `^${Math.abs(exponent)}`}`;
  };
  const shown = factors.filter(({ kind, size }) => kind !== "dimensionless" || size !== 1);
  const [above, below] = [1, -1].map((sign) => shown.filter(({ exponent }) => exponent * sign > 0).map(power));
  if (above.length + below.length === 0) return undefined;
  return (
    (above.join("·") || "1") + (below.length > 1 ? `/(${below.join("·")})` : below.map((each) => `/${each}`).join(""))
  );
}

export function quotient(above: string | undefined, below: string | undefined): string | undefined {
  return above && below && `${above}/${/[·/]/.test(below) ? `(${below})` : below}`;
}

/** The factors of a unit as people type it, such as `mM`, `1/min` or `µmol/(l·s)`. Undefined if it has other words. */
export function parseUnit(text: string): Factor[] | undefined {
  const factors: Factor[] = [];
  const plain = text
    .replace(/\bu(?=\w)|μ/g, "µ")
    .replace(/\/\s*\(([^()]*[·*][^()]*)\)/g, (_, all) => `/${all.replace(/[·*]/g, "/")}`);
  for (const term of plain.trim().split(/\s*(?=\/)|\s*[·*]\s*|(?<=[^\d/\s]|\^-?\d)\s+/)) {
    const [, over, times = "1", symbol, power = "1"] =
      /^(\/?)\s*\(?(?:([\d.e+-]+) )?([^\s^()]+)\)?(?:\^(-?[\d.]+))?$/.exec(term) ?? [];
    const [, kind, size] = SPELLINGS.find((each) => each[0] === symbol) ?? (SYMBOLS.has(symbol) ? ["", symbol, 1] : []);
    const factor = { kind: kind ?? "", size: Number(size) * Number(times), exponent: Number(power) * (over ? -1 : 1) };
    if (!Number.isFinite(factor.size * factor.exponent)) return undefined;
    if (kind === "molar")
      factors.push({ ...factor, kind: "mole" }, { kind: "litre", size: 1, exponent: -factor.exponent });
    else factors.push(factor);
  }
  return factors;
}

function unitTag({ kind, size, exponent }: Factor): Tag {
  const scale = Math.log10(size);
  return tag("unit", {
    kind,
    exponent,
    ...(Number.isInteger(scale) ? { scale, multiplier: 1 } : { scale: 0, multiplier: size }),
  });
}

/** A model's unit definitions. */
export class UnitTable {
  /** As Level 3 has them. */
  readonly definitions: Tag[] = [];
  readonly #factors = new Map<string, readonly Factor[]>();
  readonly #texts = new Map<string, string | undefined>(
    [...SYMBOLS].map(([kind, text]) => [kind, text === "1" ? undefined : text]),
  );

  constructor(
    definitions: readonly XmlElement[],
    withMarks = (written: Tag, at: XmlElement) => marked(written, marksOf(at)),
  ) {
    for (const definition of definitions) {
      const units = listed(definition, "listOfUnits").map((at) => {
        const written = at.attributes.get("kind")?.trim() ?? "dimensionless";
        const [exponent = 1, scale = 0, multiplier = 1] = ["exponent", "scale", "multiplier"].map((name) =>
          numeric(at, name),
        );
        return { at, kind: OLD_KINDS.get(written) ?? written, exponent, scale, multiplier };
      });
      const factors = units.map(({ kind, exponent, scale, multiplier }) => ({
        kind,
        exponent,
        size: multiplier * 10 ** scale,
      }));
      const tags = units.map(({ at, ...attributes }) => withMarks(tag("unit", attributes), at));
      const list = definition.children.find(({ name }) => name === "listOfUnits");
      const own = tag(
        "unitDefinition",
        { id: idOf(definition) },
        list && withMarks(tag("listOfUnits", {}, tags), list),
      );
      this.#add(withMarks(own, definition), factors);
    }
  }

  #add(definition: Tag, factors: readonly Factor[]): string {
    const id = String(definition.attributes.id);
    this.definitions.push(definition);
    this.#factors.set(id, factors);
    this.#texts.set(id, textOf(factors));
    return id;
  }

  factors(id: string): readonly Factor[] | undefined {
    return this.#factors.get(id) ?? parseUnit(SYMBOLS.get(OLD_KINDS.get(id) ?? id) ?? BEFORE_LEVEL_3.get(id) ?? "");
  }

  /** As it is shown. Undefined if it is unknown, or a pure number. */
  text(id: string | undefined): string | undefined {
    if (id === undefined) return undefined;
    return this.#texts.has(id) ? this.#texts.get(id) : textOf(this.factors(id) ?? []);
  }

  /** The id of a unit that is shown so, which is defined if need be. Undefined if the text is not understood. */
  idFor(text: string | undefined, wanted?: string): string | undefined {
    if (wanted !== undefined && this.#texts.has(wanted) && this.#texts.get(wanted) === text) return wanted;
    const factors = text === undefined ? undefined : parseUnit(text);
    const shown = factors ? textOf(factors) : text;
    const [known] = [...this.#texts].find(([, each]) => text !== undefined && each === shown) ?? [];
    return (
      known ??
      (factors &&
        this.define(
          factors,
          (shown ?? "")
            .replaceAll("µ", "u")
            .replace("/", "_per_")
            .replace(/^1_|[()^]/g, ""),
        ))
    );
  }

  define(factors: readonly Factor[], hint: string): string {
    let id = hint.replace(/\W/g, "_").replace(/^(?=\d)/, "_");
    while (this.#texts.has(id)) id += "_";
    return this.#add(tag("unitDefinition", { id }, tag("listOfUnits", {}, factors.map(unitTag))), factors);
  }
}
