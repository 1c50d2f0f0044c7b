import fc from "fast-check";
import { ARC_KINDS, createNet, PLACE_KINDS, TRANSITION_KINDS } from "../../src/engine/net/net.ts";
import { connectionProblem, isWeighted } from "../../src/engine/net/rules.ts";

/** Keywords of the formats, and names that trouble objects and encodings. */
const NAMES =
  "A b2 places transitions continuous stochastic int if rev place columns __proto__ constructor Größe α_1 ratesets".split(
    " ",
  );
const FORMULAS = ["1", "0.5", "2e-3", "(1 + 2)/4", "if(time < 2, 1, 3)", "max(1, 2)^2", "3 >= 2"];
const TEXTS = ["a note", "two\nlines", "</x> & ]]> \"q\" 'r'", "// */ ; } $ \\ ü →", "first\n\n  indented"];

const formula = fc.constantFrom(...FORMULAS);
const comment = fc.constantFrom(...TEXTS);
const flag = fc.constant(true);
const entries = (entry) =>
  fc
    .tuple(entry, fc.array(fc.oneof(fc.constant(""), entry), { maxLength: 2 }))
    .map(([first, rest]) => [first, ...rest]);
const some = (fields, requiredKeys, minLength = 0) =>
  fc.array(fc.record(fields, { requiredKeys }), { minLength, maxLength: 3 });
const SETS = ["Main", "V-Set 0", "fast: [2]"];

/** Uncoloured nets that use every field but layout. */
export const randomNet = fc
  .record({
    name: fc.constantFrom("net", "My net-2", "a]b // c", '"quoted"'),
    names: fc.shuffledSubarray(NAMES, { minLength: NAMES.length }),
    heading: fc.record({ comment, defaultColumns: fc.constant(["A", "[S]", "#T"]) }, { requiredKeys: [] }),
    places: some(
      { kind: fc.constantFrom(...PLACE_KINDS), marking: formula, fixed: flag, signed: flag, comment },
      ["kind", "marking"],
      1,
    ),
    transitions: some(
      {
        kind: fc.constantFrom(...TRANSITION_KINDS.filter((kind) => kind !== "event")),
        rates: entries(formula),
        condition: formula,
        reversible: flag,
        comment,
      },
      ["kind", "rates"],
      1,
    ),
    constants: some(
      {
        type: fc.constantFrom("int", "double", "bool"),
        group: fc.constantFrom("all", "places", "my group"),
        values: entries(formula),
        comment,
      },
      ["type", "group", "values"],
      1,
    ),
    functions: some({ parameters: fc.subarray(["x", "y"]), body: formula, comment }, ["parameters", "body"]),
    observers: some({ formula, alias: fc.constant('[S "1"]'), comment }, ["formula"]),
    arcs: fc.array(
      fc.record(
        {
          kind: fc.constantFrom(...ARC_KINDS.filter((kind) => kind !== "assign")),
          from: fc.nat(),
          to: fc.nat(),
          weight: formula,
          comment,
        },
        { requiredKeys: ["kind", "from", "to", "weight"] },
      ),
    ),
  })
  .map(({ names, heading, arcs, ...lists }) => {
    const unused = [...names];
    const named = (items) => items.map((item) => ({ name: unused.pop(), ...item }));
    const places = named(lists.places).map(({ signed, ...place }) => ({
      ...place,
      ...(signed && place.kind === "continuous" && { signed }),
    }));
    const transitions = named(lists.transitions).map(({ reversible, ...transition }) => ({
      ...transition,
      ...(reversible && transition.kind === "continuous" && { reversible }),
      ...(transition.kind === "scheduled" && { rates: transition.rates.map((rate) => rate && `${rate}, 1, _SimEnd`) }),
    }));
    const distinct = new Map();
    for (const { from, to, ...arc } of arcs) {
      const [place, transition] = [places[from % places.length], transitions[to % transitions.length]];
      if (connectionProblem(arc.kind, place.kind, transition.kind)) continue;
      const ends = { place: place.name, transition: transition.name };
      distinct.set(`${arc.kind} ${place.name} ${transition.name}`, {
        ...arc,
        ...ends,
        weight: isWeighted(arc.kind) ? arc.weight : "1",
      });
    }
    return createNet({
      ...heading,
      name: lists.name,
      places,
      transitions,
      arcs: [...distinct.values()],
      constants: named(lists.constants),
      functions: named(lists.functions),
      observers: named(lists.observers),
      valueSets: SETS,
      rateSets: SETS,
    });
  });
