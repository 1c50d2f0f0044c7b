import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { peerPython } from "../../peers/environment.ts";
import { Peer } from "../../peers/peer.ts";
import type { Net } from "../../src/engine/net/net.ts";
import { InputError } from "../../src/engine/problem.ts";
import { localSensitivities, surveyOf } from "../../src/engine/sensitivity/local.ts";
import type { LocalSensitivities } from "../../src/engine/sensitivity/result.ts";
import { completeSettings, DEFAULT_SETTINGS } from "../../src/engine/spec/settings.ts";
import { readModel } from "../../src/formats/read.ts";
import type { Case } from "../case.ts";
import { curatedModels } from "../support/biomodels-archive.ts";
import { AGREEMENT, type Curves, missesOf } from "../support/verdict.ts";

const COURSE = { end: 10, intervals: 10, seconds: 10 };
const OWN_SECONDS = 20;
const TIGHT = { rtol: 1e-9, atol: 1e-14 };
/** Differences cannot tell a scaled slope below this from 0. */
const LEAST_SLOPE = 1e-3;

/** Slopes that COPASI has wrong, by model and constant, with the closed form of one: k·dX/dk in a row. */
const CLOSED_FORMS: Readonly<Record<string, { key: string; row: number; slope: number }>> = {
  BIOMD0000000527: { key: "L/t1", row: 2, slope: lateSlope() },
};

/** L′ = μ + r·L from 0 up to t1 = 1, and a·L from then on. */
function lateSlope(): number {
  const [mu, r, a] = [297.78957, 2.8195198, 4.5867007 - 5.042901];
  const atOne = (mu / r) * Math.expm1(r);
  return (mu + (r - a) * atOne) * Math.exp(a);
}

const copasi = new Peer("copasi", "slopes");

const peakOf = (curve: readonly number[]) => Math.max(0, ...curve.filter(Number.isFinite).map(Math.abs));

function curvesOf({ quantities, times = new Float64Array(0), values }: LocalSensitivities): Curves {
  return new Map(
    quantities.map((name, q) => [name, Array.from(times, (_, row) => values[row * quantities.length + q])]),
  );
}

/** Rows in which the peer's steps or sides disagree, as at a kink, prove nothing. */
function slopeMisses({ parameters, quantities, slopes }: LocalSensitivities, peer: Curves): string[] {
  return quantities.flatMap((quantity, q) =>
    parameters.flatMap(({ name, value }, p) => {
      const [curve, expected, doubts] = ["", `/${name}`, `/${name}/doubt`].map((end) => peer.get(quantity + end) ?? []);
      const floor = LEAST_SLOPE * peakOf(curve);
      const sure = [...expected.keys()].filter(
        (row) => doubts[row] <= 0.2 * AGREEMENT * (Math.abs(expected[row]) + floor),
      );
      const allowed = AGREEMENT * (peakOf(sure.map((row) => expected[row])) + floor);
      const own = (row: number) => value * slopes[(row * quantities.length + q) * parameters.length + p];
      const row = sure.find((row) => !(Math.abs(own(row) - expected[row]) <= allowed));
      return row === undefined
        ? []
        : `${name}·d${quantity}/d${name} in row ${row} is ${own(row)}, not ${expected[row]}`;
    }),
  );
}

function compare(net: Net, peer: Curves): string {
  const constants = new Set(net.constants.map(({ name }) => name));
  const of = [...new Set([...peer.keys()].map((key) => key.split("/")[1]))].filter((name) => constants.has(name));
  const columns = net.defaultColumns?.filter((name) => peer.has(name)) ?? [];
  if (of.length === 0 || columns.length === 0) return "without a constant or a species to compare";
  if (net.transitions.some(({ fast }) => fast)) return "with fast reactions, which COPASI runs as slow ones";
  let misses: string[] = [];
  for (const { rtol, atol } of [DEFAULT_SETTINGS, TIGHT]) {
    const settings = completeSettings({ end: COURSE.end, intervals: COURSE.intervals, rtol, atol });
    const spec = { net, values: {}, settings, columns };
    const begun = process.cpuUsage();
    const onProgress = () => assert(process.cpuUsage(begun).user < 1e6 * OWN_SECONDS, `no end after ${OWN_SECONDS} s`);
    if (surveyOf(spec, of, { onProgress }).hasChance) return "where the order of events is drawn";
    const found = localSensitivities(spec, of, { onProgress });
    assert(!found.failure, found.failure?.message);
    if (missesOf(curvesOf(found), peer).length > 0) {
      if (rtol === TIGHT.rtol) return "where the curves themselves differ";
      continue;
    }
    misses = slopeMisses(found, peer);
    if (misses.length > 0) continue;
    if (rtol === TIGHT.rtol) return "agree at a tighter tolerance";
    return found.warnings.some((warning) => warning.includes("differences of runs")) ? "agree by differences" : "agree";
  }
  assert.fail(`${misses.length} curves miss; ${misses[0]}`);
}

/** Where a closed form shows the peer to be wrong, that one slope stands for its curve. */
function corrected(name: string, curves: Curves): Curves {
  if (!(name in CLOSED_FORMS)) return curves;
  const { key, row, slope } = CLOSED_FORMS[name];
  const alone = (value: number) => Array.from({ length: row + 1 }, (_, at) => (at === row ? value : Number.NaN));
  return new Map([...curves, [key, alone(slope)], [`${key}/doubt`, alone(0)]]);
}

async function check(name: string, path: string): Promise<string | undefined> {
  let net: Net;
  try {
    net = readModel(readFileSync(path)).net;
  } catch (error) {
    if (error instanceof InputError) return "that we refuse";
    throw error;
  }
  const peer = await copasi.simulate(path, COURSE);
  return "failure" in peer ? "that COPASI cannot run" : compare(net, corrected(name, peer.curves));
}

export function cases(data: string): Case[] {
  peerPython();
  return curatedModels(data).map(({ name, path }) => ({ name, check: () => check(name, path) }));
}

export const close = (): void => copasi.close();
