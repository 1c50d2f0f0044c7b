import { expect, test } from "vitest";
import { writeOdeText } from "../../src/formats/odes/write.ts";
import { readModel } from "../../src/formats/read.ts";
import { modelText } from "../formats/samples.ts";

const linesOf = (model, values?) => writeOdeText(readModel(model).net, values).text.split("\n");
const odesOf = (model) => linesOf(model).filter((line) => line.includes("/dt"));

test("stoichiometry, catalysts, switches and fixed places", () => {
  const model = `hpn [n] { constants: double k = 2; places: G = 1; continuous: A = 1; B = 0; E = 1; S {fix} = 5;
    transitions: continuous:
    pair : : [A - 2] & [B + 1] & [E - 1] & [E + 1] : MassAction(k);
    make : [G >= 1] : [S - 1] & [A + 1] : MassAction(3);
    drain {if time > 1} : [G >= 1] & [A < 4] : [B - 1] : 0.5; }`;
  expect(odesOf(model)).toEqual([
    "dA/dt = -(2*k*A^2*E) + 3*G*S",
    "dB/dt = k*A^2*E - (G >= 1)*(A < 4)*(time > 1)*0.5",
    "dE/dt = 0",
    "dS/dt = 0",
  ]);
});

test("the cumulative propensity sums the stochastic rates while they are enabled", () => {
  const model = `hpn [n] { places: A = 5; continuous: x = 1; transitions:
    pair : : [A - 2] : MassAction(3);
    leak : : [A - 1] : x;
    immediate: now : : [A - 9] : 1; }`;
  expect(odesOf(model).at(-1)).toBe("d(cumulative propensity)/dt = 3*(A*(A - 1)/2) + (A >= 1)*x");
  expect(writeOdeText(readModel(model).net).losses[0].message).toMatch(/pair, leak, now/);
});

test("a coloured net gives the equations of its instances", () => {
  const lines = linesOf(modelText("diffusion.candl"), { overrides: [{ name: "D", value: 2 }] });
  expect(lines).toContain("MIDDLE = 2");
  expect(lines).toContain("p_2_2(0) = 10000");
  const terms = lines.find((line) => line.startsWith("dp_1_1/dt")).match(/-?\(?k\*p_\d_\d|- k\*p_\d_\d/g);
  expect(terms.map((term) => term.replace(/[ (]/g, "")).sort()).toEqual(["-k*p_1_1", "-k*p_1_1", "k*p_1_2", "k*p_2_1"]);
});
