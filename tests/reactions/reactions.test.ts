import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkNet } from "../../src/engine/compile/check.ts";
import { removeDeclared } from "../../src/engine/edit/remove.ts";
import { rename, renamesOf } from "../../src/engine/edit/rename.ts";
import { update } from "../../src/engine/edit/update.ts";
import { createNet, type Net, namesOf } from "../../src/engine/net/net.ts";
import { overlay } from "../../src/formats/reactions/overlay.ts";
import { pasteOf, withPasted } from "../../src/formats/reactions/paste.ts";
import { readReactions } from "../../src/formats/reactions/read.ts";
import { remarksOn, undeclaredIn, unseenIn } from "../../src/formats/reactions/remarks.ts";
import { Typing } from "../../src/formats/reactions/typing.ts";
import { reactionsFor, writeReactions } from "../../src/formats/reactions/write.ts";
import { readModel } from "../../src/formats/read.ts";
import { SAMPLES } from "../antimony/samples.ts";
import { drawn } from "../edit/support.ts";
import { curves } from "../sbml/curves.ts";
import { FULL_MATRIX, spread } from "../support/matrix.ts";

const EXAMPLE = `bind: A + B -> C; kon*A*B
C <-> 2 D; k1, k2
-> mRNA; v/(1 + (P/K)^n)
A = 100; kon = 0.01
`;

/** It has something of all that reactions cannot express. */
const RICH = drawn(`hpn [rich] {
  constants: valuesets[Main:High] rates: double k = [1 : 5]; // per hour
    int n = 2;
  places: discrete: gene = 1; off = 0; continuous: M = 3; // messenger
    P = 0;
  transitions:
    stochastic: stop : [off < 1] : [gene - 1] & [off + 1] : MassAction(k);
    continuous: make : [gene >= 1] : [M + n] : MassAction(k); // transcription
      r1 : [M] : [P + 1] : k*M;
    deterministic: restart : : [off - 1] & [gene + 1] : 2;
}`);

function typed(text: string, origin = createNet()) {
  const result = new Typing(origin, writeReactions(origin)).read(text);
  expect(result.faults).toEqual([]);
  return result;
}

const arcsOf = ({ arcs }: Net) =>
  arcs.map(({ kind, place, transition, weight }) => `${transition} ${kind} ${weight} ${place}`);
const remarks = (text: string, origin?: Net) => {
  const result = typed(text, origin);
  return [...remarksOn(result, result.net).values()];
};
const atOne = (net: Net, name: string) => curves(net, [name], { end: 1, intervals: 1 }).get(name)?.[1];

describe("typing reactions", () => {
  test("places, constants and modifier arcs are inferred, and no value is invented", () => {
    const first = typed(EXAMPLE);
    expect(namesOf(undeclaredIn(first, first.net))).toEqual(["k1", "k2", "v", "P", "K", "n"]);
    expect(namesOf(first.net.constants)).toEqual(["kon"]);
    expect(checkNet(first.net)[0].message).toContain("k1 is not declared");
    const { net } = typed(`${EXAMPLE}mRNA ~> mRNA + P; 1\nk1 = 1; k2 = 2; v = 3; K = 4; n = 2`);
    expect(checkNet(net)).toEqual([]);
    expect(net.places.map(({ name, kind, marking }) => `${name} ${kind} ${marking}`).join()).toBe(
      "A continuous 100,B continuous 0,C continuous 0,D continuous 0,mRNA continuous 0,P discrete 0",
    );
    expect(arcsOf(net)).toEqual(expect.arrayContaining(["r1 output 2 D", "r1_back input 2 D", "r2 modifier 1 P"]));
  });

  test.each([
    ["A -> B; k", Math.exp(-0.5), "rate k*A"],
    ["2A → B; k", 1 / 2, "rate k*A^2"],
    ["A + A -> B; 0.5", 1 / 2, "rate 0.5*A^2"],
    ["A <-> B; k, k", (1 + Math.exp(-1)) / 2, "rates k*A and k*B"],
    ["A <-> B; k*(A - B)", (1 + Math.exp(-1)) / 2, "the net rate"],
    ["A -> B; (k)", 0.5, "a constant rate, however little A is left"],
    ["A => B; k", 0.5, "a constant rate, however little A is left"],
    ["$A -> B; k", 1, "rate k*A"],
    ["∅ -> A; k", 1.5, "rate k"],
    ["A -> ; v; v := 2*A", Math.exp(-2), "the whole rate, since v is no constant"],
    ["(2*k) A -> 0; f(A); f(x) = 2*x", Math.exp(-2), undefined],
  ])("%s", (reaction, expected, remark) => {
    const text = `${reaction}\nA = 1; k = 0.5`;
    const { net } = typed(text);
    expect(atOne(net, "A")).toBeCloseTo(expected, 6);
    expect(remarks(text)[0]).toBe(remark);
    expect(atOne(typed(writeReactions(net)).net, "A")).toBeCloseTo(expected, 6);
  });

  test("r1 may be a constant", () => {
    const first = typed("A -> B; r1");
    expect(namesOf(undeclaredIn(first, first.net))).toEqual(["r1"]);
    expect(atOne(typed("A -> B; r1\nA = 1; r1 = 2", first.net).net, "A")).toBeCloseTo(Math.exp(-2), 6);
  });

  test("stochastic mass action counts pairs, and the arrow decides the kind of a place", () => {
    expect(remarks("2 A ~> B; 3")).toEqual([expect.stringMatching(/^rate 3\*\(?A\*\(A - 1\)\/2\)?$/)]);
    const kinds = (text: string, origin?: Net) =>
      typed(text, origin)
        .net.places.map(({ kind }) => kind[0])
        .join("");
    const origin = typed("A -> B; 1\nB -> C; 1").net;
    expect([kinds("A ~> B; 1\nB -> C; 1", origin), kinds("A ~> B; 1\nB ~> C; 1", origin)]).toEqual(["dcc", "ddd"]);
  });

  test.each([
    ["A + B -> C", "A + B -> C", "needs its rate"],
    ["A <-> B; k", "k", "both ways need a constant"],
    ["A -> B; 0,5", "0,5", "decimals with a point"],
    ["A -> B; k A", "A", "an operator is missing"],
    ["A -> B -> C; k", "B -> C", "one arrow"],
    ["NAD+ + H -> NADH; k", "NAD+ + H", "a name may hold only"],
    ["A -> B; 1\nA B -> C; 1", "A", '"+" is missing'],
    ["k = 1\nk = 2", "k = 2", "defined twice"],
    ["A -> B; 1\nA := 2", "A := 2", "species of a reaction"],
    ["x' = 1", "x' = 1", "as a reaction"],
    ["restart = 1", "restart = 1", "not shown here"],
  ])("%j is blamed at %j", (text, culprit, cause) => {
    const [{ from, to, message }] = readReactions(text, RICH).faults;
    expect([text.slice(from, to), message]).toEqual([culprit, expect.stringContaining(cause)]);
  });
});

describe("in step with the net", () => {
  const TEXT = writeReactions(RICH);

  test("the text of a net changes nothing, and what it cannot say is shown", () => {
    const result = typed(TEXT, RICH);
    expect(result.net).toBe(RICH);
    expect(unseenIn(result, RICH)).toEqual(["deterministic transition restart", "value set High"]);
    expect(remarks(TEXT, RICH)).toEqual([
      "rate k*gene; inhibitor arc with off",
      "rate k*gene; read arc with gene",
      "5 in High",
      "int",
    ]);
  });

  test("a reaction that a formula refers to shows its name", () => {
    const { net } = readModel("r1: A -> B; A\nr2: -> C; 2*r1\nA = 1", "model.ant");
    expect(writeReactions(net)).toMatch(/^r1: A -> B; A\n-> C; 2\*r1\n/);
    expect(typed(writeReactions(net), net).net).toBe(net);
  });

  test("an edit changes only what it says", () => {
    expect(typed(TEXT.replace("k = 1", "k = 2"), RICH).net).toEqual(
      update(RICH, "constant", "k", { values: ["2", "5"] }),
    );
    const { net } = typed(TEXT.replace("k*M", "k*gene"), RICH);
    expect(arcsOf(net).filter((arc) => !arcsOf(RICH).includes(arc))).toEqual(["r1 modifier 1 gene"]);
    expect(arcsOf(net)).not.toContain("r1 modifier 1 M");
    expect(net.places).toEqual(RICH.places);
  });

  test("a constant rate is not taken for mass action when it gets a reactant, nor the reverse", () => {
    const origin = readModel("cpn [n] { constants: double k = 1; places: A = 0; transitions: t : : [A + 1] : k; }").net;
    expect(typed("t: B -> A; k\nk = 1", origin).net.transitions[0].rates).toEqual(["MassAction(k)"]);
    expect(typed("t: B -> A; (k)\nk = 1", origin).net.transitions[0].rates).toEqual(["k"]);
  });

  test("deleting the text letter by letter and typing it again loses nothing", () => {
    const typing = new Typing(RICH, TEXT);
    const prefixes = Array.from({ length: TEXT.length + 1 }, (_, length) => TEXT.slice(0, length));
    let [net, name] = [RICH, "M"];
    for (const text of [...prefixes.toReversed(), ...prefixes]) {
      const result = typing.read(text);
      if (result.faults.length > 0) continue;
      typing.accept(result);
      net = result.net;
      name = result.renames.reduce((now, { from, to }) => (from === now ? to : now), name);
      expect(namesOf(net.transitions)).toContain("restart");
    }
    expect(net).toEqual(RICH);
    expect(name).toBe("M");
  });

  test("a name that is changed in one place after another is a rename", () => {
    const typing = new Typing(RICH, TEXT);
    let [text, result] = [TEXT, typing.read(TEXT)];
    const renames = [];
    while (/\bM\b/.test(text)) {
      text = text.replace(/\bM\b/, "mRNA");
      result = typing.read(text);
      typing.accept(result);
      renames.push(...result.renames);
    }
    expect(result.net).toEqual(rename(RICH, "place", "M", "mRNA"));
    expect(renames).toEqual(renamesOf("place", "M", "mRNA"));
  });

  test("edits made elsewhere leave comments, order and spacing", () => {
    const text = "# Binding\nB+A -> C; k  // A is rare\nC -> ; 1 # decay\n\nk = 1; A = 5; q = 2 # measured\n";
    const { net } = typed(text);
    expect(writeReactions(net, text)).toBe(text);
    expect(writeReactions(update(net, "place", "A", { marking: "6" }), text)).toBe(text.replace("5", "6"));
    expect(writeReactions(removeDeclared(net, "constant", "q"), text)).toBe(text.replace("; q = 2", ""));
    expect(writeReactions(removeDeclared(net, "transition", "r2"), text)).toBe(text.replace("C -> ; 1 # decay\n", ""));
    expect(writeReactions(rename(net, "transition", "r2", "loss"), text)).toBe(text.replace("C -> ;", "loss: C -> ;"));
    expect(writeReactions(typed(`${text}C ~> D; 2\nD = 1`).net, text)).toBe(
      `${text.replace("decay\n", "decay\nC ~> D; 2\n")}D = 1\n`,
    );
    const renamed = reactionsFor(rename(net, "place", "A", "X"), text, renamesOf("place", "A", "X"));
    expect(renamed?.text).toBe(text.replace("+A", "+X").replace("A =", "X ="));
  });

  test("any text gives faults with their places, or a net that is written back as itself", () => {
    const words = `${EXAMPLE}${TEXT}species $E = 1 # note\nt := A + 1\nf(x) = x\n2 A <~> ; (k), 1 /* x */`
      .split(/(\w+|<?[-~]>|\W)/)
      .filter(Boolean);
    const slips = fc.array(fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom(...new Set(words), "", "constructor", "\0")), {
      maxLength: 3,
    });
    const property = fc.property(slips, fc.boolean(), (changes, isRich) => {
      const text = changes
        .reduce((all, [at, count, word]) => all.toSpliced(at % all.length, count, word), words)
        .join("");
      const origin = isRich ? RICH : createNet();
      const result = new Typing(origin, writeReactions(origin)).read(text);
      const { net, faults } = result;
      for (const { from, to } of faults) expect(0 <= from && from <= to && to <= text.length).toBe(true);
      remarksOn(result, net);
      undeclaredIn(result, net);
      pasteOf(text, origin);
      if (faults.length > 0) return;
      for (const written of [writeReactions(net), writeReactions(net, text), writeReactions(net, TEXT)]) {
        const again = readReactions(written, net);
        expect(again.faults).toEqual([]);
        expect(overlay(net, again.said)).toEqual(net);
      }
    });
    fc.assert(property, { seed: 1, numRuns: FULL_MATRIX ? 400 : 30 });
  });
});

describe("pasting", () => {
  function pasted(text: string, net = createNet()): Net {
    const paste = pasteOf(text, net);
    const joined = "file" in paste ? withPasted(net, paste.file).net : typed(writeReactions(net) + paste.text, net).net;
    // It must also come through the text that the tab then shows.
    expect(typed(writeReactions(joined), joined).net).toBe(joined);
    return joined;
  }

  test.each(spread("pasted Antimony", Object.entries(SAMPLES)))(
    "Antimony keeps its meaning: %s",
    (_, [text, expected]) => {
      const net = pasted(text);
      for (const [name, value] of Object.entries(expected)) expect(atOne(net, name), name).toBeCloseTo(value, 6);
    },
  );

  test("simple Antimony keeps its words, with brackets where the meanings differ", () => {
    const paste = pasteOf("model m()\n  A -> B; k1 # flow\n  -> A; k2\n  B -> ; k3*B\nend\n", createNet());
    expect(paste).toEqual({ text: "A -> B; (k1) # flow\n-> A; k2\nB -> ; k3*B\n", bracketed: [{ from: 8, to: 12 }] });
    expect(pasteOf("A -> B; k1\nbroken (", createNet())).toMatchObject({ text: "A -> B; (k1)\nbroken (" });
  });

  test("text that is no Antimony stays as it is", () => {
    for (const text of ["A -> B; k\nB <-> C; k1, k2", "k1*A", "x > 3", "A + B", "A -> B;\nB -> C"])
      expect(pasteOf(text, createNet())).toMatchObject({ text, bracketed: [] });
  });

  test("a pasted event works on the constants and places that the net has", () => {
    const net = pasted("at time > 0.5: k = 0", typed("A -> ; k*A\nA = 1; k = 2").net);
    expect(atOne(net, "A")).toBeCloseTo(Math.exp(-1), 6);
  });

  test("a constant that an event comes to set stays mass action", () => {
    const net = pasted("at time > 0.5: k = 0", typed("A -> ; k\nA = 1; k = 2").net);
    expect(atOne(net, "A")).toBeCloseTo(Math.exp(-1), 6);
    expect(writeReactions(net, "A -> ; k\nA = 1; k = 2")).toContain("A -> ; MassAction(k)");
  });
});
