import { expect, test } from "vitest";
import { prepare } from "../../src/engine/experiment/prepare.ts";
import { explain } from "../../src/engine/game/explain.ts";
import { Moment } from "../../src/engine/game/moment.ts";
import { flowTerms, termTex } from "../../src/engine/game/odes.ts";
import { play } from "../../src/engine/game/play.ts";
import { isFiring } from "../../src/engine/game/playthrough.ts";
import { storyOf } from "../../src/engine/game/story.ts";
import { ALGORITHMS, completeSettings } from "../../src/engine/spec/settings.ts";
import { readAndl } from "../../src/formats/andl/read.ts";
import { longTest, spread } from "../support/matrix.ts";

const specOf = (text, settings = {}) => ({
  net: readAndl(`hpn [n] { ${text} }`).net,
  values: {},
  settings: completeSettings({ seed: 7, end: 10, ...settings }),
});
const momentAt = ({ board, frames }, time) =>
  new Moment(
    board,
    frames.findLast((frame) => frame.time <= time + 1e-9),
  );
const told = (game) =>
  game.events
    .filter(({ kind }) => kind !== "crossing")
    .map((event) => `${Number(game.frames[event.frame].time.toFixed(6))} ${storyOf(game, event).title}`);

test("a delayed event is set off, waits, fires, and is then spent", () => {
  const game = play(specOf("places: A = 0; transitions: event: e {when time >= 2} : : [A := A + 5] : 3;"));
  expect(told(game)).toEqual(["2 e is set off", "5 e fires"]);
  expect(storyOf(game, game.events.at(-1)).cause).toBe("It was set off at time 2, and its delay of 3 ran out.");
  expect([1, 3, 6].map((time) => explain(momentAt(game, time), 0).state)).toEqual([
    "waiting for its trigger",
    "set off",
    "spent",
  ]);
  expect(momentAt(game, 3).frame.pending).toMatchObject([{ since: 2, due: 5 }]);
  expect(explain(momentAt(game, 3), 0).effects).toEqual(["sets A to A + 5"]);
  expect(momentAt(game, 3).canFire(0)).toBe(false);
});

test("the game tells why an event did not fire", () => {
  const game = play(
    specOf(`places: A = 1; B = 0; transitions: deterministic: eat : : [A - 1] : 2; event:
      gone {when A > 0} {cancellable, firesAtStart} : : [B + 1] : 3;
      hungry {when time > 1} : : [A - 1] : 3;
      never {when B = 0} : : [B + 1];`),
  );
  expect(told(game)).toEqual([
    "0 gone is set off",
    "1 hungry is set off",
    "2 eat fires",
    "2 gone is cancelled",
    "4 hungry misses its turn",
  ]);
  expect(explain(momentAt(game, 0), 3).outlook).toContain("true from the start does not count");
});

test("a firing by hand sets an event off, which goes before the next", () => {
  const spec = specOf(`places: A = 0; B = 0; transitions: stochastic: t : : [A + 1] : 0;
    event: low {when A > 0} {priority 1} : : [B := 1]; high {when A > 0} {priority 2} : : [B := 2];`);
  const game = play({ ...spec, moves: [{ steps: 0, time: 0, transition: 0 }] });
  expect(told(game)).toEqual(["0 t fires", "0 high fires", "0 low fires"]);
  expect(new Moment(game.board, game.frames[game.events[0].frame]).canFire(0)).toBe(false);
  expect(storyOf(game, game.events[1]).cause).toContain("went before low, since no priority was higher");
});

test.each(spread("events in the game", ALGORITHMS))(
  "with events and draws, the game's run under %s is the simulator's, and a click keeps its past",
  (algorithm) => {
    const spec = specOf(
      `constants: double k = uniform(1, 2); places: A = poisson(6); continuous: X = 0; transitions:
      continuous: fill : : [X + 1] : k; stochastic: decay : : [A - 1] : 0.3*A;
      event: dump {when X > 1} : : [X := 0] & [A + poisson(2)] : exponential(2);
      alarm {when A < 5} {cancellable} : : [A := A + 3] : 0.4;`,
      { algorithm },
    );
    const expected = [];
    prepare(spec).run(7, 0, 1, () => {}, { onFiring: (firing) => expected.push(firing) });
    const game = play(spec);
    const firings = game.events.filter(isFiring);
    expect(
      firings.map(({ frame, transition }) => ({
        time: game.frames[frame].time,
        transition: game.board.transitions[transition].name,
      })),
    ).toEqual(expected);
    expect(game.random).toBe(true);
    for (const frame of game.frames)
      for (const j of [2, 3]) expect(JSON.stringify(explain(new Moment(game.board, frame), j))).not.toContain("NaN");
    const at = game.events.filter(({ kind }) => kind === "set off")[2];
    const { steps, time } = game.frames[at.frame];
    const past = game.events.indexOf(at) + 1;
    expect(play({ ...spec, moves: [{ steps, time, transition: 1 }] }).events.slice(0, past)).toEqual(
      game.events.slice(0, past),
    );
  },
);

longTest("events that set each other off without end say that time is stuck", () => {
  const spec = specOf(
    "places: A = 0; transitions: event: on {when A = 0} {firesAtStart} : : [A := 1]; off {when A = 1} : : [A := 0];",
  );
  expect(play(spec).stopped).toMatch(/^Time is stuck at 0: off and on/);
});

test("solved places and fast transitions are shown as the run has them", () => {
  const game = play(
    specOf(`places: continuous: A = 3; B = 0; Z {solved} = 0; constraints: c : Z = 2*B; transitions: continuous:
      swap {rev} {fast} : [B] : [A - 1] & [B + 1] : 2*A - B; loss : : [B - 1] : 0.3*B;`),
  );
  const moment = momentAt(game, 5);
  const total = 3 * Math.exp(-0.2 * 5);
  expect(moment.frame.marking).toEqual([1 / 3, 2 / 3, 4 / 3].map((share) => expect.closeTo(share * total, 4)));
  expect([0, 1].map((j) => explain(moment, j).state)).toEqual(["at equilibrium", "flowing"]);
});

test("a flow that reads the past is explained", () => {
  const game = play(
    specOf(
      "places: continuous: A {signed} = 1; transitions: continuous: t {if delay(A, 1) > -9} : [A] : [A - 1] : delay(A, 1);",
      { end: 2 },
    ),
  );
  const moment = momentAt(game, 1.5);
  expect(moment.frame.marking).toEqual([expect.closeTo(-0.375, 5)]);
  expect(explain(moment, 0)).toMatchObject({
    state: "flowing",
    outlook: "It flows at rate 0.5.",
    reasons: [{ holds: true }],
  });
  expect(termTex(game.board, flowTerms(game.board).get(0)[0], true)).toContain("delay");
});
