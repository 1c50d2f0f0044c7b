// What TAPAAL, SNAKES and PIPE write. It is read with their meaning, or named as left out, or refused.
import { describe, expect, test } from "vitest";
import { exploreStates } from "../../src/engine/analysis/reachability.ts";
import { checkNet } from "../../src/engine/compile/check.ts";
import { readModel } from "../../src/formats/read.ts";
import { spellOut } from "../colour/support.ts";
import { moments } from "../sbml/curves.ts";

const file = (body, outside = "") => readModel(`<pnml><net id="n" type="P/T net">${body}</net>${outside}</pnml>`);
const messagesOf = (...parts) => file(...parts).losses.map(({ message }) => message);
const arcsOf = ({ arcs }) => arcs.map(({ kind, place, weight }) => `${kind} ${place} ${weight}`);
const value = (label, text) => `<${label}><value>${text}</value></${label}>`;
const arc = (source, target, inside = "", attributes = "") =>
  `<arc id="x" source="${source}" target="${target}" ${attributes}>${inside}</arc>`;
const NODES = '<place id="a" initialMarking="5"/><place id="b"/><transition id="t"/>';

/** A net that is read without a word. */
function netOf(...parts) {
  const { net, losses } = file(...parts);
  expect([...losses, ...checkNet(net)]).toEqual([]);
  return net;
}

describe("TAPAAL", () => {
  const structure = (label, term) => `<${label}><structure>${term}</structure></${label}>`;
  const times = (count, term) =>
    `<numberof><subterm><numberconstant value="${count}"/></subterm><subterm>${term}</subterm></numberof>`;
  const coloured = (id, sort, marking) =>
    `<place id="${id}">${structure("type", `<usersort declaration="${sort}"/>`)}${structure("hlinitialMarking", marking)}</place>`;
  const SORTS = structure(
    "declaration",
    `<declarations><namedsort id="dot" name="dot"><dot/></namedsort><namedsort id="Coin" name="Coin"><cyclicenumeration>
    <feconstant id="heads" name="Coin"/><feconstant id="tails" name="Coin"/></cyclicenumeration></namedsort></declarations>`,
  );

  test.each([
    [
      `<inputArc source="a" target="t">${value("inscription", 2)}</inputArc><outputArc source="t" target="b"/>`,
      ["input a 2", "output b 1"],
    ],
    ['<inhibitorArc source="b" target="t" inscription="[0,inf)" weight="3"/>', ["inhibitor b 3"]],
    [
      '<transportArc source="a" transition="t" target="b" inscription="[0,inf)" weight="2"/>',
      ["input a 2", "output b 2"],
    ],
    [arc("a", "t", "", 'type="timed" inscription="[0,inf)" weight="2"'), ["input a 2"]],
    [arc("t", "b", "", 'type="normal" inscription="1" weight="3"'), ["output b 3"]],
    [arc("t", "b", "", 'type="transport" inscription="[0,inf):1" weight="n"'), ["output b n"]],
  ])("arc %# keeps its kind and weight", (arcs, expected) => {
    expect(arcsOf(netOf(NODES + arcs, '<constant name="n" value="4"/>'))).toEqual(expected);
  });

  test("colours are declared outside the net, and known by their ids", () => {
    const places = [
      coloured("a", "dot", times(1, '<useroperator declaration="dot"/>')),
      coloured("b", "Coin", times(2, '<useroperator declaration="tails"/>')),
    ];
    expect(spellOut(netOf(places.join(""), SORTS)).marking).toEqual({ a: 1, b_heads: 0, b_tails: 2 });
  });

  test.each([
    [2, 1],
    [3, 2],
  ])("an inhibitor arc of weight %i counts all colours together", (weight, states) => {
    const arcs = arc("b", "t", "", `type="tapnInhibitor" weight="${weight}"`) + arc("a", "t");
    const places = coloured("a", "dot", "<dotconstant/>") + coloured("b", "Coin", "<all/>");
    expect(exploreStates(netOf(`${places}<transition id="t"/>${arcs}`, SORTS)).states).toBe(states);
  });

  test("components are joined at their shared nodes", () => {
    const component = (id, active) => `<net id="${id}" active="${active}">
      <place id="pool" name="pool"/><place id="done"/><transition id="t"/>${arc("pool", "t")}${arc("t", "done")}</net>`;
    const { net, losses } = readModel(`<pnml><shared-place name="pool" initialMarking="1"/>
      ${component("A", true)}${component("B", true)}${component("C", false)}</pnml>`);
    expect(net.places.map(({ name }) => name)).toEqual(["pool", "A_done", "B_done"]);
    expect(exploreStates(net).graph.markings).toEqual([
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ]);
    expect(losses).toMatchObject([{ message: expect.stringMatching(/switched off.*: C/) }]);
  });

  test("distributions count only in a stochastic net", () => {
    const transitions = `<transition id="t" distribution="exponential" rate="2"/>
      <transition id="u" distribution="constant" value="1.5"/><transition id="v" distribution="constant" value="0.0" weight="7"/>`;
    const timings = (is) =>
      netOf(transitions, `<feature isStochastic="${is}"/>`).transitions.map(({ kind, rates }) => `${kind} ${rates}`);
    expect(timings(true)).toEqual(["stochastic 2", "deterministic 1.5", "immediate 7"]);
    expect(timings(false)).toEqual(Array(3).fill("stochastic MassAction(1)"));
  });
});

describe("SNAKES", () => {
  const v = "<variable>v</variable>";
  const inhibitor = (inner, condition = "True") =>
    `<inhibitor><annotation>${inner}</annotation><condition><expression>${condition}</expression></condition></inhibitor>`;
  const inscribed = (source, target, inner) => arc(source, target, `<inscription>${inner}</inscription>`);
  const item = (token, count) => `<item><value>${token}</value><multiplicity>${count}</multiplicity></item>`;
  const holding = (items) =>
    `<place id="c"><type domain="universal"/><initialMarking><multiset>${items}</multiset></initialMarking></place>`;
  const SEVEN = '<object type="int">7</object>';

  test("a multiset is counted", () => {
    const { net, losses } = file(holding(item(SEVEN, 3) + item("<token/>", 2)));
    expect(net.places[0].marking).toBe("5");
    expect(losses).toMatchObject([{ message: expect.stringMatching(/values were left out: c/) }]);
  });

  test.each([
    [inhibitor(v), "inhibitor a 1"],
    [inhibitor(`<multiarc>${v}<variable>w</variable></multiarc>`), "inhibitor a 2"],
    [`<test>${v}</test>`, "read a 1"],
    ["<flush>v</flush>", "reset a 1"],
    [`<multiarc>${v}<value><token/></value><variable>w</variable></multiarc>`, "input a 3"],
  ])("%s is %s", (annotation, expected) => {
    expect(arcsOf(netOf(NODES + inscribed("a", "t", annotation)))).toEqual([expected]);
  });

  test("a flush moves every token", () => {
    const net = netOf(NODES + inscribed("a", "t", "<flush>v</flush>") + inscribed("t", "b", "<flush>v</flush>"));
    expect(exploreStates(net).graph.markings).toEqual([
      [5, 0],
      [0, 5],
    ]);
  });

  test.each([`<value>${SEVEN}</value>`, `<multiarc>${v}${v}</multiarc>`, `<tuple>${v}</tuple>`, "<text>1</text>"])(
    "an arc that asks for values is named: %s",
    (annotation) => {
      const body = NODES + holding(item(SEVEN, 3)) + inscribed("c", "t", annotation);
      expect(messagesOf(body)).toContainEqual(expect.stringMatching(/accept any token: arc from c to t/));
    },
  );

  test.each([
    [inscribed("a", "t", inhibitor(v, "v > 3")), /condition "v > 3"/],
    [inscribed("t", "b", "<flush>range(4)</flush>"), /how many tokens/],
  ])("refusal %#", (arcs, message) => {
    expect(() => file(NODES + arcs)).toThrow(message);
  });
});

describe("PIPE", () => {
  const place = (id, marking) => `<place id="${id}">${value("initialMarking", marking)}</place>`;
  const timed = (rate, infinite, more = "") =>
    `<transition id="t">${value("rate", rate)}${value("timed", true)}${value("infiniteServer", infinite)}${more}</transition>`;
  const takes = (source, weight, more = "") => arc(source, "t", value("inscription", weight) + more);
  const firstRate = (net) => moments(net, ["t"], { end: 1, intervals: 1 }).mean.get("t")[0];
  const TOKENS = '<token id="Red" enabled="true"/><token id="Blue" enabled="true"/>';

  test("an infinite server with one token to serve fires at its rate", () => {
    const net = netOf(
      place("a", "Default,1") + place("b", "Default,10") + timed(1, true) + arc("a", "t") + arc("b", "t"),
    );
    const mean = moments(net, ["a"], { end: 1, intervals: 1, runs: 4000 }).mean.get("a")[1];
    expect(Math.abs(mean - 1 / Math.E)).toBeLessThan(4 * Math.sqrt(0.2325 / 4000));
  });

  test.each([
    [place("a", "Default,7") + timed(0.5, true) + takes("a", "Default,2"), 0.5 * 3],
    [place("a", "Default,7") + timed(0.5, false) + takes("a", "Default,2"), 0.5],
    [timed(0.5, true), 0.5],
    [TOKENS + place("a", "Red,9,Blue,5") + timed(3, true) + takes("a", "Red,1,Blue,2"), 3 * 2],
    [place("a", 4) + place("b", 6) + timed("#(a) + #(b)", true) + takes("a", "Default,#(a)/2"), 10 * 2],
    [TOKENS + place("a", "Red,9,Blue,5") + timed("#(a) - #(a, Blue)/5", false) + takes("a", "Red,1"), 13],
    [
      `<definition id="k" name="k" expression="6.0"/>${timed(1, false, '<toolspecific tool="PIPE" rateDefinition="k"/>')}`,
      6,
    ],
  ])("rate %# is PIPE's", (body, rate) => {
    expect(firstRate(netOf(body))).toBe(rate);
  });

  test("classes of token become colours, unless there is only one", () => {
    expect(spellOut(netOf(TOKENS + place("a", "Red,1,Blue,2"))).marking).toEqual({ a_Red: 1, a_Blue: 2 });
    expect(spellOut(netOf(TOKENS + place("a", "Red,0,Blue,2"))).marking).toEqual({ a: 2 });
  });

  test("an inhibitor arc waits for every class to be gone", () => {
    const arcs = takes("a", "Red,1") + takes("b", "", '<type value="inhibitor"/>');
    const net = netOf(TOKENS + place("a", "Red,1") + place("b", "Blue,1") + timed(1, false) + arcs);
    expect(exploreStates(net).states).toBe(1);
  });
});

test.each([
  [arc("a", "t", "", 'type="timed" inscription="[2,4]"'), /intervals on these arcs.*: arc from a to t/],
  ['<place id="c" invariant="&lt;= 5"/>', /age of tokens.*: c/],
  ['<transition id="u" urgent="true"/>', /Urgency.*: u/],
  ['<transition id="u" distribution="normal" mean="1" stddev="2"/>', /u \(normal\)/],
  ['<transition id="u"><guard><expression>v</expression></guard></transition>', /Guards.*: u/],
  [`<transition id="u">${value("rate", 3)}</transition>`, /u \(a <rate> without <timed>\)/],
  [`<transition id="u">${value("priority", 3)}</transition>`, /Priorities.*: t, u/],
  ['<transition id="u"><toolspecific tool="Other"/></transition>', /not read: Other/],
  ['<place id="c"><type><text>fluid</text></type></place>', /Types of place.*: c/],
  ['<resetArc source="a" target="t"/>', /In <net>, the element <resetArc> is unknown/],
  ['<place id="c" tokens="3"/>', /In <place>, the attribute tokens is unknown/],
  [
    `<place id="c">${value("initialMarking", 1)}${value("initialMarking", 2)}</place>`,
    /only the first <initialMarking>/,
  ],
])("%s is reported", (more, message) => {
  expect(messagesOf(NODES + more)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [
    '<place id="c"><initialMarking><token/><token/></initialMarking></place>',
    /initialMarking of c is given as <token>/,
  ],
  [
    arc("a", "t", "<inscription><structure/></inscription>"),
    /inscription of the arc from a to t is given as <structure>/,
  ],
  [`<transition id="u">${value("timed", "yes")}</transition>`, /must be true or false/],
  ['<outputArc source="a" target="t"/>', /cannot start at a place/],
])("%s is refused", (more, message) => {
  expect(() => file(NODES + more)).toThrow(message);
});
