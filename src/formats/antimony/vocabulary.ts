const words = (text: string) => text.trim().split(/\s+/);
const themselves = (text: string) => words(text).map((word) => [word, word] as const);

const ANGLES = words("sin cos tan sec csc cot sinh cosh tanh sech csch coth");

/** The MathML operator of each function. With one argument, `log` is the natural logarithm, unlike MathML's. */
export const OPERATORS: ReadonlyMap<string, string> = new Map([
  ...themselves(`abs and ceiling divide eq exp factorial floor geq gt implies leq ln log lt max min minus neq not or
    piecewise plus power quotient rem root times xor`),
  ...ANGLES.flatMap((name) => [[name, name] as const, ...["arc", "a"].map((to) => [to + name, `arc${name}`] as const)]),
  ...Object.entries({ ceil: "ceiling", equals: "eq", log10: "log", pow: "power", sqr: "power", sqrt: "root" }),
]);

/** The functions that SBML has as a `csymbol`, with the end of its address. */
export const SYMBOL_FUNCTIONS: ReadonlyMap<string, string> = new Map([
  ...themselves("delay rateOf"),
  ...words(
    "normal uniform bernoulli binomial cauchy chisquare exponential gamma laplace lognormal poisson rayleigh",
  ).map((name) => [name, `distrib/${name}`] as const),
  ...words("Normal Exponential Gamma Poisson").map(
    (name) => [`truncated${name}`, `distrib/${name.toLowerCase()}`] as const,
  ),
]);

/** The MathML element or `csymbol` of each value that is built in. */
export const VALUES: ReadonlyMap<string, string> = new Map([
  ...themselves("time avogadro pi exponentiale infinity notanumber true false"),
  ...Object.entries({ True: "true", TRUE: "true", False: "false", FALSE: "false", inf: "infinity", INF: "infinity" }),
  ...words("NaN nan NAN").map((name) => [name, "notanumber"] as const),
]);

export const BASE_UNITS: ReadonlySet<string> = new Set(
  words(`ampere avogadro becquerel candela coulomb dimensionless farad gram gray henry hertz item joule katal kelvin
    kilogram litre lumen lux metre mole newton ohm pascal radian second siemens sievert steradian tesla volt watt weber`),
);

/** The units that stand for a whole model's, with their attribute in SBML. */
export const MODEL_UNITS: ReadonlyMap<string, string> = new Map([
  ...words("substance volume area length extent").map((name) => [name, `${name}Units`] as const),
  ["time_unit", "timeUnits"],
]);

export const DEFAULT_COMPARTMENT = "default_compartment";

/** What may start a declaration. */
export const QUALIFIERS: ReadonlySet<string> = new Set(
  words("const var substanceOnly species compartment formula reaction"),
);

export const KEYWORDS: ReadonlySet<string> = new Set([
  ...QUALIFIERS,
  ...words(`after at constraint delete DNA end event ext function gene geneProduct has import in is maximize minimize
    model module operator unit`),
]);

/** Whether Antimony refuses this name for an element. */
export const isReserved = (name: string): boolean =>
  name === DEFAULT_COMPARTMENT ||
  [KEYWORDS, OPERATORS, SYMBOL_FUNCTIONS, VALUES, BASE_UNITS, MODEL_UNITS].some((names) => names.has(name));
