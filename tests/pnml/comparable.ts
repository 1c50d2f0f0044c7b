const sorted = (items, keyOf) => items.toSorted((a, b) => keyOf(a).localeCompare(keyOf(b)));

/** A net without the order of its nodes, arcs and logical copies, which PNML lists page by page. */
export function comparable(net) {
  const nodes = new Map([...net.places, ...net.transitions].map((node) => [node.name, node]));
  const withCopies = ({ graphics, ...node }) => ({
    ...node,
    graphics: graphics && [
      graphics[0],
      ...sorted(graphics.slice(1), ({ page, x, y, width, brush }) => `${[page, x, y, width, brush]}`),
    ],
  });
  const withEnds = ({ graphic, ...arc }) => ({
    ...arc,
    from: nodes.get(arc.place).graphics?.[graphic?.placeCopy ?? 0],
    to: nodes.get(arc.transition).graphics?.[graphic?.transitionCopy ?? 0],
    bends: graphic?.bends,
  });
  return {
    ...net,
    places: sorted(net.places, ({ name }) => name).map(withCopies),
    transitions: sorted(net.transitions, ({ name }) => name).map(withCopies),
    arcs: sorted(net.arcs, ({ kind, place, transition }) => `${kind} ${place} ${transition}`).map(withEnds),
  };
}
