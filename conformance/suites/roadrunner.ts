import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { peerPython } from "../../peers/environment.ts";
import { type Course, Peer } from "../../peers/peer.ts";
import { drawnConstants } from "../../src/engine/net/constants.ts";
import type { Net } from "../../src/engine/net/net.ts";
import { InputError } from "../../src/engine/problem.ts";
import { readModel } from "../../src/formats/read.ts";
import { createRunner } from "../../src/workers/create-runner.ts";
import { threadPool } from "../../src/workers/node.ts";
import type { Case } from "../case.ts";
import { curatedModels } from "../support/biomodels-archive.ts";
import { DISAGREEMENTS } from "../support/disagreements.ts";
import { ownCurves } from "../support/own-curves.ts";
import { blameFor, type Curves, type Miss, missesOf } from "../support/verdict.ts";

/** A model is compared up to the first of these that libRoadRunner reaches. */
const ENDS = [100, 10, 1];
/** These are also compared over a longer time, in which an error in the phase adds up. */
const LONGER: Readonly<Record<string, number>> = { BIOMD0000000893: 300 };
const PEER_SECONDS = 20;
const OWN_SECONDS = 40;

const [roadrunner, copasi] = [new Peer("roadrunner"), new Peer("copasi")];
const runner = createRunner(threadPool(1));

const courseTo = (end: number, seconds = PEER_SECONDS): Course => ({ end, intervals: 100, seconds });

function describe({ name, distance, peak }: Miss): string {
  const percent = Number(((100 * distance) / peak).toPrecision(2));
  const share = percent < 1000 ? `${percent} %` : distance.toExponential(1);
  return `${name} is ${share} off, at a peak of ${peak.toExponential(1)}`;
}

async function settle(name: string, path: string, end: number, ours: Curves, peer: Curves) {
  const misses = missesOf(ours, peer);
  if (misses.length === 0) return undefined;
  const third = await copasi.simulate(path, courseTo(end));
  const blamed = misses.map((miss) => ({
    ...miss,
    blame: "curves" in third ? blameFor(miss, ours, peer, third.curves) : "ours",
  }));
  const listed = DISAGREEMENTS[name];
  const unexcused = blamed.filter(({ blame }) => blame !== listed?.blame && !(listed && blame === "peer"));
  if (unexcused.length === 0) return listed.cause;
  const worst = unexcused.find(({ blame }) => blame === "ours") ?? unexcused[0];
  const opinion = {
    ours: "failure" in third ? `COPASI fails: ${third.failure}` : "COPASI shows that the fault is ours",
    peer: "COPASI sides with us, but the model is not listed",
    open: "the peers disagree, but the model is not listed for that",
  }[worst.blame];
  assert.fail(`to time ${end}, ${unexcused.length} of ${ours.size} curves miss; ${describe(worst)}; ${opinion}`);
}

/** Only a model without kinetics may be refused. */
function netOf(path: string): Net | undefined {
  try {
    return readModel(readFileSync(path)).net;
  } catch (error) {
    if (!(error instanceof InputError && /package (fbc|qual)/.test(error.message))) throw error;
  }
}

async function check(name: string, path: string, ends: readonly number[]): Promise<string | undefined> {
  const net = netOf(path);
  if (!net) return "without kinetics, which we refuse";
  if (drawnConstants(net).size > 0) {
    const ours = await ownCurves(runner, net, courseTo(ends[0], OWN_SECONDS));
    return "failure" in ours ? assert.fail(ours.failure) : "with draws, and only run";
  }
  const complaints: string[] = [];
  let remark: string | undefined = "that libRoadRunner cannot run";
  for (const end of ends) {
    const [peer, ours] = await Promise.all([
      roadrunner.simulate(path, courseTo(end)),
      ownCurves(runner, net, courseTo(end, OWN_SECONDS)),
    ]);
    // Where the peer gives up we may too, but not by running on for ever.
    if ("failure" in ours && (ours.stalled || "curves" in peer)) complaints.push(`to time ${end}, ${ours.failure}`);
    if ("failure" in peer) continue;
    if ("failure" in ours) break;
    remark = await settle(name, path, end, ours.curves, peer.curves).catch(
      (error) => void complaints.push(error.message),
    );
    if (end !== ends[0]) remark ??= "over a shorter time";
    break;
  }
  assert(complaints.length === 0, complaints.join("; and "));
  return remark;
}

export function cases(data: string): Case[] {
  // If the peers cannot be installed, that is one failure and not one per model.
  peerPython();
  return curatedModels(data).flatMap(({ name, path }) => [
    { name, check: () => check(name, path, ENDS) },
    ...(name in LONGER ? [{ name: `${name}, longer`, check: () => check(name, path, [LONGER[name]]) }] : []),
  ]);
}

export async function close(): Promise<void> {
  roadrunner.close();
  copasi.close();
  await runner.close();
}
