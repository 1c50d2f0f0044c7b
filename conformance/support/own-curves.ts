import type { Answer, Course } from "../../peers/peer.ts";
import type { Net } from "../../src/engine/net/net.ts";
import { completeSettings } from "../../src/engine/spec/settings.ts";
import type { Runner } from "../../src/workers/runner.ts";

const LOOK_MILLISECONDS = 250;

function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** What a user gets at default settings. The runner must work on a thread, so that a run that stalls can be ended. */
export async function ownCurves(
  runner: Runner,
  net: Net,
  { end, intervals, seconds }: Course,
): Promise<Answer & { stalled?: boolean }> {
  const spec = {
    net,
    values: {},
    settings: completeSettings({ end, intervals, seed: 1 }),
    columns: net.defaultColumns,
  };
  const stop = new AbortController();
  const limit = processorSeconds() + seconds;
  const timer = setInterval(() => processorSeconds() > limit && stop.abort(), LOOK_MILLISECONDS);
  let reached = 0;
  try {
    const { series, failure } = await runner.simulate(spec, {
      signal: stop.signal,
      onProgress: ({ fraction }) => (reached = fraction * end),
    });
    if (failure) return { failure: failure.message };
    return { curves: new Map(series.map(({ name, mean }) => [name, [...mean]])) };
  } catch (error) {
    if (!stop.signal.aborted) throw error;
    return {
      failure: `no end after ${seconds} s, last heard of at time ${Number(reached.toPrecision(3))}`,
      stalled: true,
    };
  } finally {
    clearInterval(timer);
  }
}
