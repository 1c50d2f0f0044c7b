import { describe, expect, test } from "vitest";
import { prepare } from "../../src/engine/experiment/prepare.ts";
import { explain } from "../../src/engine/game/explain.ts";
import { grade } from "../../src/engine/game/grade.ts";
import { Moment } from "../../src/engine/game/moment.ts";
import { flowTerms, termTex } from "../../src/engine/game/odes.ts";
import { play } from "../../src/engine/game/play.ts";
import { Mode } from "../../src/engine/game/playthrough.ts";
import { storyOf } from "../../src/engine/game/story.ts";
import { ALGORITHMS, completeSettings } from "../../src/engine/spec/settings.ts";
import { readAndl } from "../../src/formats/andl/read.ts";
import { example, hybrid } from "../support/nets.ts";
import { randomNet } from "../support/random-net.ts";

const specOf = (net, settings = {}) => ({ net, values: {}, settings: completeSettings({ seed: 7, ...settings }) });
const numberOf = ({ board }, name) => board.transitions.findIndex((transition) => transition.name === name);
const frameAt = ({ frames }, time) => frames.findLast((frame) => frame.time <= time + 1e-9);
const explained = (game, name, frame) => explain(new Moment(game.board, frame), numberOf(game, name));
const titles = (game) => game.events.map((event) => storyOf(game, event).title);
const firingsOf = ({ events, frames, board }) =>
  events
    .filter(({ kind }) => kind === "firing" || kind === "click")
    .map(({ frame, transition }) => ({ time: frames[frame].time, transition: board.transitions[transition].name }));

describe.each(ALGORITHMS)("on random nets under %s", (algorithm) => {
  const specs = Array.from({ length: 6 }, (_, i) =>
    specOf(randomNet(i + 1), { algorithm, seed: i, end: 4, intervals: 7, semantics: "adaptive" }),
  );

  test("the game's firings and final marking are the simulator's", () => {
    let compared = 0;
    for (const spec of specs) {
      const firings = [];
      let last = [];
      const onFiring = (firing) => firings.push(firing);
      prepare(spec).run(spec.settings.seed, 0, 1, ({ values }) => (last = [...values.slice(-6)]), { onFiring });
      const game = play(spec);
      expect(firingsOf(game)).toEqual(firings);
      expect(game.frames.at(-1).marking).toEqual(last.map((value) => expect.closeTo(value, 8)));
      compared += firings.length;
    }
    expect(compared).toBeGreaterThan(25);
  });

  test("the reasons agree with the engine, and a click leaves the past as it was", () => {
    for (const spec of specs.slice(0, 3)) {
      const game = play(spec);
      for (const frame of game.events.map((event) => game.frames[event.frame])) {
        const moment = new Moment(game.board, frame);
        const jumping = [...frame.modes.keys()].filter((j) => frame.modes[j] !== Mode.FLOW);
        expect(jumping.map((j) => explain(moment, j).reasons.every(({ holds }) => holds))).toEqual(
          jumping.map((j) => frame.modes[j] === Mode.ENABLED),
        );
      }
      const frame = frameAt(game, 2.3);
      const transition = frame.modes.indexOf(Mode.ENABLED);
      if (transition < 0) continue;
      const again = play({ ...spec, moves: [{ steps: frame.steps, time: frame.time, transition }] });
      const before = firingsOf(game).filter(({ time }) => time <= frame.time);
      const click = { time: expect.closeTo(frame.time, 12), transition: game.board.transitions[transition].name };
      expect(firingsOf(again).slice(0, before.length + 1)).toEqual([...before, click]);
    }
  });
});

test("the water tank's events and their causes", () => {
  const game = play(specOf(example("water-tank.andl"), { end: 45 }));
  expect(titles(game)).toEqual([
    "Water_tank reaches 2",
    "On_to_Off fires",
    "Water_tank falls below 0.1",
    "Off_to_On fires",
  ]);
  expect(game.events.map(({ frame }) => game.frames[frame].time)).toEqual(
    [20, 20, 39, 39].map((t) => expect.closeTo(t, 6)),
  );
  expect(storyOf(game, game.events[0]).consequences).toBe("This enables On_to_Off.");
  expect(storyOf(game, game.events[1]).consequences).toBe(
    "This switches on Water_decrease; it switches off Water_increase.",
  );
  expect(explained(game, "On_to_Off", frameAt(game, 15)).reasons).toEqual([
    { holds: false, text: "Water_tank is 1.5; the read arc needs 2" },
    { holds: true, text: "On is 1; the input arc needs 1" },
  ]);
  expect(explained(game, "Off_to_On", game.frames[game.events[2].frame]).reasons[0]).toEqual({
    holds: true,
    text: "Water_tank has just fallen below 0.1; the inhibitor arc needs less than 0.1",
  });
  expect(explained(game, "Water_decrease", game.frames[0]).state).toBe("switched off");
  const terms = [...flowTerms(game.board).values()].flat();
  expect(terms.map((term, k) => termTex(game.board, term, k === 0))).toEqual([
    "\\textit{inflow}",
    "{}-\\textit{outflow}",
  ]);
});

test.each([
  ["steady", "2", (time) => 2 * time],
  ["growing", "x", (time) => time ** 2 / 2],
])("a %s hazard's integral climbs to its target, and fires there", (_, rate, integral) => {
  const net = hybrid({
    tokens: "n = 0;",
    amounts: "x = 0;",
    stochastic: `s : [x] : [n + 1] : ${rate};`,
    continuous: "f : : [x + 1] : 1;",
  });
  const { frames, events } = play(specOf(net, { algorithm: "exact", end: 6 }));
  expect(events.length).toBeGreaterThan(4);
  for (const [index, { time, hazard }] of frames.entries()) {
    const since = frames[events.findLast(({ frame }) => frame <= index)?.frame ?? 0].time;
    expect(hazard.integral).toBeCloseTo(integral(time) - integral(since), 5);
  }
  for (const { frame } of events)
    expect(frames[frame - 1].hazard.integral).toBeCloseTo(frames[frame - 1].hazard.target, 6);
});

test("immediate transitions share by weight, and go before a click on anything else", () => {
  const game = play(
    specOf(
      hybrid({
        tokens: "p = 1;",
        immediate: "a : : [p - 1] : 3; b : : [p - 1] : 1;",
        stochastic: "s : : [p - 1] : 9;",
      }),
    ),
  );
  const moment = new Moment(game.board, game.frames[0]);
  expect(moment.immediates.map(({ chance }) => chance)).toEqual([0.75, 0.25]);
  expect(["a", "b", "s"].map((name) => moment.canFire(numberOf(game, name)))).toEqual([true, true, false]);
  expect(explained(game, "s", game.frames[0]).outlook).toBe("It must wait: a is immediate, and goes first.");
});

test("a delay tells when it started, and a schedule why it was missed", () => {
  const net = hybrid({
    tokens: "p = 0;",
    deterministic: "d : : [p - 1] : 2;",
    scheduled: "put : : [p + 1] : 1, 0, 1; peek : [p >= 1] : : 4, 0, 4;",
  });
  const game = play(specOf(net, { end: 5 }));
  expect(game.events.map((event) => storyOf(game, event).cause)).toEqual([
    "Its scheduled time came, and it was enabled.",
    "Its delay of 2 ran out: it had been enabled since time 1.",
    "It was due, but disabled. p is 0; the read arc needs 1.",
  ]);
});

test("a flow that slides on a threshold is shown at the rate that holds it there", () => {
  const game = play(
    specOf(hybrid({ amounts: "x = 0;", continuous: "in : [x < 1] : [x + 1] : 4; out : : [x - 1] : 1;" }), { end: 2 }),
  );
  expect(titles(game)).toEqual(["x is held at 1"]);
  expect(explained(game, "in", frameAt(game, 1)).outlook).toMatch(/^It flows at rate 1, not its full 4/);
});

test("a coloured net names its colours and bindings", () => {
  const { board } = play(specOf(example("repressilator.candl")));
  expect(board.places.slice(0, 3).map(({ colour }) => colour)).toEqual(["a", "b", "c"]);
  const block = board.transitions.find(({ name }) => name === "block_a");
  expect([block.binding, board.places[block.arcs.find(({ kind }) => kind === "read").place].name]).toEqual([
    "x = a",
    "protein_c",
  ]);
});

test("a run that fails or never ends is shown as far as it goes", () => {
  const halving = play(specOf(hybrid({ tokens: "p = 6;", deterministic: "d : : [p - p/2] : 1;" })));
  expect([halving.events.length, halving.stopped]).toEqual([1, expect.stringMatching(/transition d.*1\.5 in p/)]);
  expect(play(specOf(hybrid({ tokens: "p = 0;", immediate: "i : : [p + 1] : 1;" }))).stopped).toMatch(
    /Time is stuck at 0: i keeps firing/,
  );
});

test("a check reports what it found, or why it could not", () => {
  const net = hybrid({ constants: "all: double k = 1;", amounts: "x = 0;", continuous: "f : : [x + 1] : k;" });
  const checks = [
    { measure: { kind: "value", of: "x", time: 2 }, min: 6, max: 6, given: [{ name: "k", value: 3 }] },
    { measure: { kind: "passage", of: "x > 4" }, max: 3 },
    { measure: { kind: "passage", of: "x > 400" } },
    { measure: { kind: "value", of: "x + y" } },
  ];
  expect(grade({ ...specOf(net, { end: 10 }), question: { prompt: "", checks } })).toEqual([
    { passed: true, found: expect.closeTo(6, 9) },
    { passed: false, found: expect.closeTo(4, 9) },
    { passed: false, found: undefined, problem: expect.stringContaining("has no range") },
    { passed: false, problem: expect.stringMatching(/value\(x \+ y\).*\by\b/) },
  ]);
});

describe("a script", () => {
  const net = hybrid({
    tokens: "a = 2; b = 0; c = 0;",
    stochastic: "slow : : [a - 1] & [b + 1] : 1;",
    immediate: "grab : : [b - 1] & [c + 1] : 1;",
  });
  const scripted = (script, moves = []) => play({ ...specOf(net), script, moves });

  test("is played in no time, whatever has priority, and the run goes on from there", () => {
    const game = scripted({ firings: ["slow", "slow", "grab"] });
    expect(game.events.map(({ kind }) => kind)).toEqual(["script", "script", "script", "firing"]);
    expect(game.frames[game.events[1].frame]).toMatchObject({ time: 0, marking: [0, 2, 0] });
    expect(storyOf(game, game.events[0]).cause).toBe("It is next in the given sequence.");
  });

  test("is left by a firing by hand", () => {
    const game = scripted({ firings: ["slow", "slow"] }, [
      { steps: 1, time: 0, transition: numberOf(scripted({}), "grab") },
    ]);
    expect(game.events.slice(0, 3).map(({ kind }) => kind)).toEqual(["script", "click", "firing"]);
  });

  test("may start from a marking, and says where it cannot be followed", () => {
    const game = scripted({ marking: [{ name: "a", value: 1 }], firings: ["slow", "slow"] });
    expect(game.frames[0].marking).toEqual([1, 0, 0]);
    expect(game.stopped).toBe("The given firings stop at number 2: slow is not enabled.");
    expect(() => scripted({ firings: ["fast"] })).toThrow("no transition fast");
  });

  test("names the instances of a coloured net", () => {
    const { net } = readAndl(`colspn [n] { colorsets: C = {1..2}; variables: C : x; places: C P = 1\`all;
      transitions: t : : [P - {x}] : 1; }`);
    const game = play({ ...specOf(net), script: { marking: [{ name: "P_2", value: 3 }], firings: ["t_2"] } });
    expect(game.frames[game.events[0].frame].marking).toEqual([1, 2]);
  });
});

test("a loop of immediate transitions says that time is stuck", () => {
  const net = hybrid({
    tokens: "a = 0; b = 0; c = 1;",
    deterministic: "start : : [c - 1] & [a + 1] : 2;",
    immediate: "there : : [a - 1] & [b + 1] : 1; back : : [b - 1] & [a + 1] : 1;",
  });
  expect(play(specOf(net)).stopped).toMatch(/^Time is stuck at 2: back and there keep firing/);
});

test("a flow that holds a place at a threshold is held back", () => {
  const { net } = readAndl(
    `cpn [n] { places: L = 0; transitions: fill : [L < 2] : [L + 1] : 3; leak : : [L - 1] : 1; }`,
  );
  const game = play(specOf(net, { end: 4 }));
  expect(explained(game, "fill", frameAt(game, 0.5)).state).toBe("flowing");
  expect(explained(game, "fill", frameAt(game, 3))).toMatchObject({
    state: "held back",
    reasons: [{ isBorderline: true }],
  });
  expect(explained(game, "leak", frameAt(game, 3)).state).toBe("flowing");
});
