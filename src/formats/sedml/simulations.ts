import { completeSettings, type SolverSettings } from "../../engine/spec/settings.ts";
import { readNumber } from "../sbml/mathml.ts";
import { child, errorAt, type XmlElement } from "../xml.ts";
import { type Document, idOf, membersOf, numberOf, termOf, textOf } from "./document.ts";

type Settings = Partial<SolverSettings>;

export interface Simulation {
  readonly id: string;
  /** The algorithm and its parameters. */
  readonly method: Settings;
  /** The rows and the end, counted from its beginning. */
  readonly span: Settings & { readonly end: number };
  /** What the model's clock shows at the beginning. If absent, it goes on. */
  readonly origin?: number;
  readonly isSteady: boolean;
}

/** A file that states none is compared with tools whose own are about these. */
const TOLERANCES = { rtol: 1e-8, atol: 1e-12 };
/** A run that has only its first row must still end after it begins. */
const INSTANT = 1e-9;

const ODES = { algorithm: "continuous" } as const;
const EXACT = { algorithm: "stochastic" } as const;
const AUTOMATIC = "the integrator that Petribook chooses";

/** KiSAO's terms, with what runs them and, if that is another method, the names of both. */
const METHODS: readonly (readonly [terms: readonly number[], Settings, theirs?: string, ours?: string])[] = [
  [[288], { ...ODES, solver: "bdf" }],
  [[280, 289], { ...ODES, solver: "adams" }],
  [[87], { ...ODES, solver: "rk" }],
  [[694], ODES],
  [[19, 20, 433, 496, 535, 536], { ...ODES, solver: "bdf" }, "CVODE", "Petribook's own BDF integrator"],
  [[71, 88, 89, 90, 91, 93, 94, 232, 233, 234, 560], ODES, "a Livermore solver", AUTOMATIC],
  [[283, 355, 356, 432, 544, 699], ODES, "a DAE solver", AUTOMATIC],
  [[30, 31, 261], ODES, "Euler's method", AUTOMATIC],
  [[32, 33, 64, 86, 301, 302, 304, 321, 435, 436, 537], ODES, "a Runge-Kutta method", AUTOMATIC],
  [[29, 241], EXACT],
  [
    [15, 27, 38, 51, 319, 329, 331, 333, 335, 586, 606, 610, 611],
    EXACT,
    "an exact stochastic method",
    "ours, which has the same distribution",
  ],
  [
    [3, 28, 39, 40, 45, 46, 48, 74, 81, 82, 84, 323, 324, 330, 336, 350, 351, 524, 621],
    EXACT,
    "a leaping or approximate method",
    "exact stochastic simulation",
  ],
  [[286, 287, 564, 566, 697], EXACT, "a Langevin method", "exact stochastic simulation"],
  [
    [231, 320, 352, 447, 468, 561, 562, 563, 575, 598, 599, 600],
    { algorithm: "dynamic" },
    "a hybrid method",
    "the algorithm dynamic",
  ],
];
/** Flux balance, logical, rule-based and spatial methods. ODEs would answer another question. */
const FOREIGN = [
  17, 22, 56, 57, 58, 95, 263, 285, 307, 337, 363, 369, 437, 448, 449, 450, 499, 526, 527, 528, 554, 573, 581, 582, 615,
  616, 620, 622, 657,
];

const PARAMETERS = new Map<number, keyof Settings>([
  [209, "rtol"],
  [211, "atol"],
  [488, "seed"],
  [498, "runs"],
  [326, "runs"],
  [559, "initialStep"],
]);

export const kisao = (term: number): string => `KISAO:${String(term).padStart(7, "0")}`;

function spanOf(element: XmlElement): Pick<Simulation, "span" | "origin"> {
  if (element.name === "steadyState") return { span: { end: 1, times: [0] } };
  if (element.name === "oneStep")
    return { span: { end: numberOf(element, "step"), times: [numberOf(element, "step")] } };
  if (element.name !== "uniformTimeCourse") throw errorAt(element, `<${element.name}> is not supported`);
  const origin = numberOf(element, "initialTime");
  const [start, end] = ["outputStartTime", "outputEndTime"].map((name) =>
    Number((numberOf(element, name) - origin).toPrecision(15)),
  );
  const intervals = numberOf(element, element.attributes.has("numberOfSteps") ? "numberOfSteps" : "numberOfPoints");
  if (start < 0 || end < start)
    throw errorAt(element, "its initial time, output start and output end are not in that order");
  if (intervals === 0 || start === end) return { origin, span: { end: end || INSTANT, times: [end] } };
  return { origin, span: { ...(start > 0 && { start }), end, intervals } };
}

export function readSimulation(element: XmlElement, document: Document): Simulation {
  const [id, isSteady, algorithm] = [idOf(element), element.name === "steadyState", child(element, "algorithm")];
  const { span, origin } = spanOf(element);
  const given = textOf(algorithm, "kisaoID") ?? "no algorithm";
  const term = termOf(given);
  if (FOREIGN.includes(term)) throw errorAt(element, `${given} is not a method for ODEs or for stochastic reactions`);
  const [, chosen, theirs, ours] = (!isSteady && METHODS.find(([terms]) => terms.includes(term))) || [
    [],
    ODES,
    isSteady ? "a search for a steady state" : "a method that is not known here",
    isSteady ? "running the ODEs to rest, or else by Newton's method" : `ODEs, with ${AUTOMATIC}`,
  ];
  if (theirs) document.warn(element, `${given}, ${theirs}, is replaced by ${ours}.`);

  let method: Settings = { ...chosen, ...(chosen.algorithm !== "stochastic" && TOLERANCES) };
  const unused: string[] = [];
  for (const parameter of [document.root, algorithm].flatMap((each) => membersOf(each, "listOfAlgorithmParameters"))) {
    const [name = "", text = ""] = [textOf(parameter, "kisaoID"), textOf(parameter, "value")];
    const field = isSteady ? undefined : PARAMETERS.get(termOf(name));
    try {
      const changed = field && { ...method, [field]: readNumber(text, parameter) };
      if (changed && completeSettings(changed)) method = changed;
      else unused.push(`${name} = ${text}`);
    } catch {
      unused.push(`${name} = ${text} (out of range)`);
    }
  }
  if (unused.length > 0) document.warn(element, `These algorithm parameters are not used: ${unused.join(", ")}.`);
  if ((method.runs ?? 1) > 1 && chosen.algorithm !== "continuous")
    document.warn(element, `${id} gives the mean of its ${method.runs} runs.`);
  completeSettings({ ...method, ...span });
  return { id, method, span, origin, isSteady };
}
