import { declaredNames } from "../../engine/edit/names.ts";
import { arcsByTransition, type Net } from "../../engine/net/net.ts";
import { isStandard } from "../../engine/net/rules.ts";
import type { Reaction } from "./parse.ts";
import { backwardOf, isReaction, RateSpelling } from "./rates.ts";

interface Features {
  /** Each as `input A` or `output B`. */
  readonly ends: readonly string[];
  readonly rate: string;
}

const sides = ({ ends }: Features) => [...new Set(ends)].sort().join();
const rate = (features: Features) => features.rate.replace(/\s/g, "");
const both = (features: Features) => `${sides(features)} ${rate(features)}`;

function candidatesIn(net: Net): (Features & { name: string })[] {
  const [arcsOf, spelling] = [arcsByTransition(net), RateSpelling.of(net)];
  return net.transitions.filter(isReaction).map((transition) => {
    const arcs = arcsOf.get(transition.name) ?? [];
    const ends = arcs.filter(isStandard).map(({ kind, place }) => `${kind} ${place}`);
    return { name: transition.name, ends, rate: spelling.write(transition, arcs) };
  });
}

/**
 * The transition that each reaction is. One without a name is that of `recent`, or else `origin`, which is most like
 * it, among those that `mayBeUnnamed`.
 */
export function nameReactions(
  reactions: readonly Reaction[],
  [recent, origin]: readonly [Net, Net],
  used: ReadonlySet<string>,
  mayBeUnnamed: (name: string) => boolean,
): Map<Reaction, string> {
  const names = new Map<Reaction, string>();
  const taken = new Set(used);
  const give = (reaction: Reaction, name: string) => {
    names.set(reaction, name);
    taken.add(name);
    if (reaction.rates.length > 1) taken.add(backwardOf(name));
  };
  for (const reaction of reactions) if (reaction.name) give(reaction, reaction.name);
  const open = () => reactions.filter((reaction) => !names.has(reaction));
  const featuresOf = ({ left, right, rates }: Reaction): Features => ({
    ends: [...left.map(({ name }) => `input ${name}`), ...right.map(({ name }) => `output ${name}`)],
    rate: rates[0].text,
  });
  const [near, far] = [recent, origin].map((net) => candidatesIn(net).filter(({ name }) => mayBeUnnamed(name)));
  for (const [keyOf, candidates] of [
    [both, [...near, ...far]],
    [sides, [...near, ...far]],
    [rate, near],
  ] as const) {
    const waiting = new Map<string, string[]>();
    for (const each of candidates.toReversed())
      if (!waiting.get(keyOf(each))?.push(each.name)) waiting.set(keyOf(each), [each.name]);
    for (const reaction of open()) {
      const queue = waiting.get(keyOf(featuresOf(reaction))) ?? [];
      let name = queue.pop();
      while (name && taken.has(name)) name = queue.pop();
      if (name) give(reaction, name);
    }
  }
  const left = near.filter(({ name }) => !taken.has(name));
  for (const [i, reaction] of open().entries())
    if (featuresOf(reaction).ends.some((end) => left[i]?.ends.includes(end))) give(reaction, left[i].name);

  const declared = new Set([...declaredNames(origin), ...declaredNames(recent)]);
  const isFree = (name: string) => !taken.has(name) && !declared.has(name);
  let number = 1;
  for (const reaction of open()) {
    while (!isFree(`r${number}`) || !isFree(backwardOf(`r${number}`))) number++;
    give(reaction, `r${number}`);
  }
  return names;
}
