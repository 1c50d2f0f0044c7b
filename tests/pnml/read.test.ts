import { describe, expect, test } from "vitest";
import { exploreStates } from "../../src/engine/analysis/reachability.ts";
import { checkNet } from "../../src/engine/compile/check.ts";
import { readModel } from "../../src/formats/read.ts";
import { spellOut } from "../colour/support.ts";

const read = (body) => readModel(`<pnml><net id="n">\n${body}</net></pnml>`);
const text = (label, value) => `<${label}><text>${value}</text></${label}>`;
const at = (x, y) => `<graphics><position x="${x}" y="${y}"/><dimension x="40" y="40"/></graphics>`;
const arc = (source, target, body = "") => `<arc id="a" source="${source}" target="${target}">${body}</arc>`;
const NODES = `<place id="p"/><transition id="t"/>`;

describe("place/transition nets", () => {
  test("pages become coarse nodes, and reference nodes logical copies", () => {
    const { net, losses } =
      read(`<page id="top"><place id="p">${text("name", "Pool")}${text("initialMarking", " 3 ")}${at(100, 60)}</place>
      <page id="inner">${at(200, 60)}<referencePlace id="r2" ref="r1">${at(20, 20)}</referencePlace><referencePlace id="r1" ref="p"/>
      <transition id="t">${at(80, 20)}</transition>${arc("r2", "t", `${text("inscription", 2)}<graphics><position x="50" y="0"/></graphics>`)}</page></page>`);
    expect(losses).toEqual([]);
    expect(net.places).toEqual([
      {
        name: "Pool",
        kind: "discrete",
        marking: "3",
        graphics: [
          { x: 50, y: 30 },
          { x: 10, y: 10, page: 1 },
        ],
      },
    ]);
    expect(net.subnets).toEqual([{ id: 1, name: "inner", kind: "transition", x: 100, y: 30 }]);
    expect(net.arcs).toEqual([
      {
        kind: "input",
        place: "Pool",
        transition: "t",
        weight: "2",
        graphic: { placeCopy: 1, bends: [{ x: 25, y: 0 }] },
      },
    ]);
  });

  test("a WoPeD subprocess stands for its page", () => {
    const { net } =
      read(`<place id="p"/><transition id="s"><toolspecific tool="WoPeD"><subprocess>true</subprocess></toolspecific></transition>
      ${arc("p", "s")}<page id="s"><net>${NODES}${arc("p", "t")}</net></page>`);
    expect([net.places.length, net.transitions.length, net.arcs.length]).toEqual([1, 1, 1]);
  });

  test("labels become distinct names, and the change is reported", () => {
    const places = ["a b", "a_b", "a_b", "1st", "__proto__", "café 水"].map(
      (label, k) => `<place id="p${k}">${text("name", label)}</place>`,
    );
    const { net, losses } = read(places.join(""));
    expect(net.places.map(({ name }) => name)).toEqual(["a_b_1", "a_b", "a_b_2", "_1st", "__proto__", "café_水"]);
    expect(net.places[0].comment).toBe("a b");
    expect(losses[0].message).toContain('"1st" is _1st');
  });

  test("other tools' arc types, markings and timing are read", () => {
    const timing = (type, value) =>
      `<toolspecific tool="StochasticPetriNet"><property key="distributionType">${type}</property><property key="distributionParameters">${value}</property></toolspecific>`;
    const { net, losses } = read(`<place id="p"><initialMarking><value>Default,4</value></initialMarking></place>
      <transition id="t">${timing("EXPONENTIAL", 0.5)}</transition><transition id="u">${timing("UNIFORM", "1;2")}</transition>
      ${arc("p", "t", '<type value="inhibitor"/>')}${arc("p", "t", text("arctype", "reset"))}${arc("p", "u")}${arc("p", "u")}`);
    expect(net.places[0].marking).toBe("4");
    expect(net.transitions[0].rates).toEqual(["0.5"]);
    expect(net.arcs.map(({ kind }) => kind)).toEqual(["inhibitor", "reset", "input"]);
    expect(exploreStates(net).graph.markings).toEqual([[4], [2], [0]]);
    expect(losses[0].message).toContain("u (uniform)");
  });

  test.each([
    [`${NODES}${arc("p", "tt")}`, "There is no node with the id tt. Did you mean t?"],
    [`${NODES}${arc("p", "p")}`, "joins two places"],
    [`${NODES}<place id="p"/>`, "The id p is already used"],
    [`${NODES}${arc("p", "t", '<type value="stopwatch"/>')}`, 'type "stopwatch"'],
    [`<place id="p">${text("initialMarking", "-1")}</place>`, "must be a whole number"],
    [`<referencePlace id="r" ref="r"/>`, "leads back to itself"],
    [`${NODES}<referencePlace id="r" ref="t"/>`, "cannot refer to the transition t"],
    [`<place id="p">${text("hlinitialMarking", "1'a")}</place>`, "given only as text"],
    [`<place id="p"><type><structure><integer/></structure></type></place>`, "The sort <integer> is not supported"],
  ])("refusal %# names the line and the cause", (body, message) => {
    expect(() => read(body)).toThrow(
      expect.objectContaining({
        message: expect.stringContaining(message),
        problem: expect.objectContaining({ line: 2 }),
      }),
    );
  });
});

describe("symmetric nets", () => {
  const op = (name, ...terms) => `<${name}>${terms.map((term) => `<subterm>${term}</subterm>`).join("")}</${name}>`;
  const label = (name, term) => `<${name}><structure>${term}</structure></${name}>`;
  const sort = (id) => `<usersort declaration="${id}"/>`;
  const user = (id) => `<useroperator declaration="${id}"/>`;
  const variable = (id) => `<variable refvariable="${id}"/>`;
  const times = (count, ...terms) => op("numberof", `<numberconstant value="${count}"/>`, ...terms);
  const enumeration = (id, names) =>
    `<namedsort id="${id}" name="${id}"><cyclicenumeration>${names.map((name, k) => `<feconstant id="${id}${k}" name="${name}"/>`).join("")}</cyclicenumeration></namedsort>`;
  const DECLARATIONS = label(
    "declaration",
    `<declarations><namedsort id="NE" name="NE"><productsort>${sort("N")}${sort("E")}</productsort></namedsort>
    ${enumeration("N", [1, 2, 3])}${enumeration("E", ["x", "all"])}<variabledecl id="vx" name="x">${sort("N")}</variabledecl>
    <namedoperator id="first" name="first"><def>${user("N0")}</def></namedoperator>
    <partition id="part" name="part">${sort("N")}<partitionelement id="odd" name="odd">${user("N0")}${user("N2")}</partitionelement></partition></declarations>`,
  );
  const placeWith = (type, marking) =>
    `<place id="P">${label("type", type)}${label("hlinitialMarking", marking)}</place>`;
  const netOf = (body) => {
    const { net } = read(`<page id="g">${body}</page>${DECLARATIONS}`);
    expect(checkNet(net)).toEqual([]);
    return net;
  };
  const range = '<finiteintrange start="-1" end="0"/>';

  test.each([
    [sort("N"), op("subtract", times(2, "<all/>"), op("add", user("N0"), user("N1"))), { P_1: 1, P_2: 1, P_3: 2 }],
    [sort("N"), times(2, op("predecessor", user("first")), user("odd")), { P_1: 2, P_2: 0, P_3: 4 }],
    [
      sort("NE"),
      op("tuple", "<all/>", user("E1")),
      { P_1_x_1: 0, P_1_all_1: 1, P_2_x_1: 0, P_2_all_1: 1, P_3_x_1: 0, P_3_all_1: 1 },
    ],
    [range, times(3, `<finiteintrangeconstant value="-1">${range}</finiteintrangeconstant>`), { P_m1: 3, P_0: 0 }],
    ["<bool/>", '<booleanconstant value="true"/>', { P_false: 0, P_true: 1 }],
    ["<dot/>", times(5, "<dotconstant/>"), { P: 5 }],
  ])("marking %# keeps its meaning", (type, marking, expected) => {
    expect(spellOut(netOf(placeWith(type, marking))).marking).toEqual(expected);
  });

  test("conditions and inscriptions keep their meaning", () => {
    const x = variable("vx");
    const condition = op(
      "imply",
      op("greaterthan", x, user("N0")),
      op("not", op("equality", op("successor", x), user("N2"))),
    );
    const net = netOf(`${placeWith(sort("N"), "<all/>")}<transition id="t">${label("condition", condition)}</transition>
      ${arc("P", "t", label("hlinscription", op("add", x, op("successor", op("successor", x)))))}`);
    expect(spellOut(net).instances).toMatchObject({
      t_1: { arcs: ["input P_1 1", "input P_3 1"] },
      t_3: { arcs: ["input P_2 1", "input P_3 1"] },
    });
    expect(spellOut(net).instances.t_2).toBeUndefined();
  });

  test("an operator that we lack is refused by name", () => {
    expect(() => netOf(placeWith(sort("N"), op("cardinality", "<all/>")))).toThrow("<cardinality> is not supported");
  });
});
