import { strToU8, zipSync } from "fflate";
import { expect, test } from "vitest";
import { createNotebook } from "../../src/cells/notebook.ts";
import { writeNotebook } from "../../src/cells/write.ts";
import { readAndl } from "../../src/formats/andl/read.ts";
import { galleryNotebook } from "../cells/notebooks.ts";
import { ANSWERS } from "../game/answers.ts";
import { longTest } from "../support/matrix.ts";
import { file, petribook } from "./support.ts";

const HALVED = { measure: { kind: "value", of: "left" }, min: 0.49, max: 0.51 };

/** `left` is exp(−k·end), so k = ln 2 is right. */
function homework({ k = 0.1, end = 1, checks = [HALVED], left = "x/10", overrides = [], title = "Decay", more = "" }) {
  const { net } = readAndl(`hpn [n] { constants: all: double k = ${k}; places: continuous: x = 10; discrete: n = 0;
    transitions: continuous: loss : : [x - 1] : k*x; ${more} }`);
  return writeNotebook(
    createNotebook(title, [
      { kind: "model", name: "net", net: { ...net, observers: [{ name: "left", formula: left }] } },
      { kind: "values", name: "values", model: "net", values: { overrides } },
      { kind: "solver", name: "solver", settings: { end } },
      {
        kind: "game",
        name: "game",
        model: "net",
        values: "values",
        solver: "solver",
        question: { prompt: title, checks },
      },
    ]),
  );
}

const handIn = (name, changes) => file(`${name}.petribook.json`, homework(changes));
const teacher = handIn("teacher", {});

test.concurrent("check marks a class by the teacher's checks, observers and solver", async () => {
  const zip = zipSync({
    "other.petribook.json": strToU8(homework({ title: "Another lesson" })),
    "decay.petribook.json": strToU8(homework({ k: Math.LN2 })),
  });
  const answers = [
    handIn("right", { k: Math.LN2 }),
    handIn("slider", { overrides: [{ name: "k", value: 0.7 }] }),
    handIn("own-check", { checks: [{ ...HALVED, max: 1 }] }),
    handIn("own-solver", { end: 10 * Math.LN2 }),
    handIn("own-observer", { left: "0.5" }),
    file("broken.petribook.json", "{"),
    file("course.zip", zip),
  ];
  const { stdout, stderr, code } = await petribook(`check ${teacher} --answers ${answers.join(" ")}`);
  const missed = 'game,0,0,1,"Check 1: found 0.905; wanted: 0.49 to 0.51"';
  expect(stdout.trim().split("\n")).toEqual([
    "file,question,solved,passed,checks,notes",
    "right.petribook.json,game,1,1,1,",
    "slider.petribook.json,game,1,1,1,",
    `own-check.petribook.json,${missed}`,
    `own-solver.petribook.json,${missed}`,
    `own-observer.petribook.json,${missed}`,
    expect.stringMatching(/^broken.petribook.json,game,0,0,1,.*not valid JSON/),
    "course.zip/decay.petribook.json,game,1,1,1,",
  ]);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^broken.petribook.json.*error/)]);
});

longTest("check stops an answer that would not end, and goes on to the next", async () => {
  const endless = handIn("endless", { more: "stochastic: up : : [n + 1] : 1e7;" });
  const right = handIn("next", { k: Math.LN2 });
  const { stdout, code } = await petribook(`check ${teacher} --answers ${endless} ${right} --time-limit 1 --json`);
  expect([code, JSON.parse(stdout).marks]).toMatchObject([
    0,
    [
      { solved: false, checks: [{ problem: expect.stringContaining("stopped after 1 s") }] },
      { solved: true, checks: [{ passed: true, found: expect.closeTo(0.5, 4) }] },
    ],
  ]);
});

longTest.each([
  ["open", { checks: [{ measure: HALVED.measure }] }, 1, /error: Check 1 of game: This check has no range/],
  [
    "late",
    { checks: [{ ...HALVED, measure: { ...HALVED.measure, time: 2 } }] },
    0,
    /warning: .*outside the recorded span/,
  ],
  ["solved", { k: Math.LN2 }, 0, /warning: .*already passes/],
])("check doubts the teacher's %s question", async (name, changes, code, message) => {
  const found = await petribook(`check ${handIn(name, changes)} --answers ${teacher}`);
  expect(found).toMatchObject({ code, stderr: expect.stringMatching(message) });
});

longTest("check marks a lesson, and says which files are no answer to it", async () => {
  const lesson = galleryNotebook("lessons/10-colours");
  const save = (name, edits) => file(name, writeNotebook(edits.reduce((now, edit) => edit(now), lesson)));
  const files = [
    save("odd.json", ANSWERS[9].right["1-5"]),
    save("even.json", ANSWERS[9].wrong["a ring of 16"]),
    file("notes.txt", "Sorry, no time"),
    file("empty.zip", zipSync({ "decay.petribook.json": strToU8(homework({})) })),
  ];
  const { stdout } = await petribook(`check ${save("ring.json", [])} --json --answers ${files.join(" ")}`);
  expect(JSON.parse(stdout).marks).toMatchObject([
    { solved: true },
    { solved: false, checks: [{ found: 16 }, { passed: false }, { passed: true }] },
    { solved: false, problem: "It is not a notebook" },
    { solved: false, problem: "It holds no answer to this notebook" },
  ]);
});
