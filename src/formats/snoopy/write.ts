import { classicNet, lostDescriptions } from "../../engine/convert/classic.ts";
import { lossOf } from "../../engine/convert/losses.ts";
import { withMainValues } from "../../engine/convert/main-values.ts";
import type { Arc, Net, Place, Transition } from "../../engine/net/net.ts";
import { isWeighted } from "../../engine/net/rules.ts";
import type { Values } from "../../engine/net/values.ts";
import { describeSubject, InputError } from "../../engine/problem.ts";
import type { ModelFile, Written } from "../model-file.ts";
import { type Tag, tag, writeXml } from "../xml-writer.ts";
import { SNOOPY_CLASSES, type SnoopyClass, snoopyExtension } from "./classes.ts";
import { classes, Elements, type Member } from "./elements.ts";
import { toSnoopy } from "./spelling.ts";
import { EDGE_CLASSES, PLACE_CLASSES, type SnoopyKind, TRANSITION_CLASSES } from "./vocabulary.ts";
import { type Lose, markingRows, rateCells, rateRows } from "./write-colours.ts";
import { declarationMetadata } from "./write-declarations.ts";
import { Canvas } from "./write-graphics.ts";
import { beyondSnoopy, ownAttributes } from "./write-losses.ts";
import { settingsMetadata } from "./write-settings.ts";
import { viewsMetadata } from "./write-views.ts";

/** Writes the class that the extension stands for, which must be able to hold the net's nodes. */
export function writeSnoopy(file: Omit<ModelFile, "losses">, extension = snoopyExtension(file.net)): Written {
  const netClass = SNOOPY_CLASSES.get(extension) ?? (SNOOPY_CLASSES.get(snoopyExtension(file.net)) as SnoopyClass);
  // Snoopy stores a choice of sets, but has no place for overrides, or for a coloured net's choice of rate set.
  const { overrides, rates, rateSet } = file.values ?? {};
  const overridden = Boolean(overrides?.length || rates?.length || (rateSet && file.net.colours));
  const valued = withMainValues(file.net, overridden ? file.values : {});
  const { net, losses } = classicNet(valued.net);
  const lost = new Map<string, string[]>();
  const lose: Lose = (message, name) => {
    if (!lost.get(message)?.push(name)) lost.set(message, [name]);
  };
  const writer = new SnoopyWriter(net, netClass, (!overridden && file.values) || {}, lose);
  const text = writeXml(writer.root(file));
  return {
    text,
    losses: [
      ...losses,
      ...valued.losses,
      ...lostDescriptions(net, "display names and units", "label", "unit"),
      ...[...lost].flatMap(([message, names]) => lossOf(message, names)),
      ...ownAttributes(net),
      ...beyondSnoopy(net),
    ],
  };
}

class SnoopyWriter {
  private readonly elements = new Elements();
  private readonly canvas: Canvas;
  private readonly ids = new Map<string, number>();
  private readonly timed: boolean;

  constructor(
    private readonly net: Net,
    private readonly netClass: SnoopyClass,
    private readonly values: Values,
    private readonly lose: Lose,
  ) {
    this.canvas = new Canvas(net, this.elements);
    this.timed = netClass.timing !== "pn" && netClass.timing !== "xpn";
    for (const { name } of [...net.places, ...net.transitions]) this.ids.set(name, this.elements.nextId());
  }

  root({ settings, views = [] }: Omit<ModelFile, "losses">): Tag {
    const { net, elements, netClass, lose } = this;
    const edges = net.arcs.map((arc) => this.edge(arc));
    const nodes = [
      ...net.places.map((place, i) => this.place(place, i)),
      ...net.transitions.map((transition, i) => this.transition(transition, i)),
      ...this.coarseNodes(),
    ];
    const metadata = [...this.annotations(), ...declarationMetadata(net, this.values, elements, lose)];
    if (this.timed) {
      if (settings) metadata.push(["Simulation Properties", settingsMetadata(settings, netClass, elements, lose)]);
      for (const view of viewsMetadata(net, views, elements, lose)) metadata.push(["Plot", view]);
    } else {
      const unkept = [...(settings ? ["the settings"] : []), ...views.map(({ name }) => `the view ${name}`)];
      for (const what of unkept) lose("A net without time has no simulation, so these are not kept", what);
    }
    const content = [classes("node", nodes), classes("edge", edges), classes("metadata", metadata)];
    return tag("Snoopy", { version: 2, revision: "2.0" }, tag("netclass", { name: netClass.title }), content);
  }

  private node(
    { name, kind, comment, graphics = [] }: Place | Transition,
    index: number,
    ...own: (Tag | Tag[])[]
  ): Tag {
    const { elements, canvas } = this;
    const placed = canvas.ofNode(name);
    const logical = graphics.length > 1;
    return tag(
      "node",
      { id: this.ids.get(name), net: canvas.pageNumber(graphics[0]?.page), logic: logical ? 1 : undefined },
      elements.value("Name", name, canvas.labels(placed, "name")),
      elements.values({ ID: index, Logic: logical }),
      elements.value("Comment", comment, canvas.labels(placed, "comment")),
      own,
      canvas.shapes(placed, kind),
    );
  }

  private place(place: Place, index: number): Member {
    const { elements, canvas } = this;
    const placed = canvas.ofNode(place.name);
    const heads = ["Main: Color(s)", "Main: Marking", "Main: Product Color"];
    const marking = this.net.colours
      ? [
          elements.table(
            "MarkingList",
            heads,
            markingRows(place.name, place.marking, this.lose),
            0,
            canvas.labels(placed, "marking"),
          ),
          elements.value("Colorset", place.colourSet ?? "Dot", canvas.labels(placed, "colourSet")),
        ]
      : elements.value("Marking", place.marking, canvas.labels(placed));
    const flags = elements.values({ Fixed: place.fixed ?? false, Signed: place.signed || undefined });
    return [PLACE_CLASSES[place.kind], this.node(place, index, marking, flags)];
  }

  private transition(transition: Transition, index: number): Member {
    const { elements, canvas, net, lose } = this;
    const { name, kind, rates, guard = "", condition, reversible } = transition;
    const placed = canvas.ofNode(name);
    const own = elements.values({ Reversible: reversible || undefined, Condition: condition?.trim() || undefined });
    if (reversible && this.netClass.timing !== "cpn")
      lose("Snoopy has reversible transitions only in continuous nets", name);
    if (net.colours)
      own.push(
        elements.table(
          "GuardList",
          ["Guard set", "Guard"],
          [["Main", toSnoopy(guard)]],
          0,
          canvas.labels(placed, "guard"),
        ),
      );
    if (!this.timed) {
      if (kind !== "stochastic" || rates.some((rate) => rate !== "1"))
        lose("A net without time keeps no rates, weights or delays", name);
      return [TRANSITION_CLASSES.stochastic.name, this.node({ ...transition, kind: "stochastic" }, index, own)];
    }
    const { name: className, list } = TRANSITION_CLASSES[kind as SnoopyKind];
    const parts =
      kind === "scheduled" ? ["Begin", "Repetition", "End"] : [kind === "deterministic" ? "Delay" : "Function"];
    const labels = canvas.labels(placed, "rate");
    const active = Math.max(0, net.rateSets.indexOf(this.values.rateSet ?? ""));
    if (net.colours) {
      const heads = ["Predicate", ...net.rateSets.flatMap((set) => parts.map((part) => `${set}: ${part}`))];
      own.push(elements.table(list, heads, rateRows(transition, net.rateSets, parts.length, lose), 0, labels));
    } else {
      const rows = net.rateSets.map((set, i) => [set, ...rateCells(rates[i] ?? "", parts.length)]);
      own.push(elements.table(list, ["Set", ...parts], rows, active, labels));
    }
    return [className, this.node(transition, index, own)];
  }

  private coarseNodes(): Member[] {
    const { elements, canvas } = this;
    return (this.net.subnets ?? []).map(({ id, name, kind, comment, page }) => {
      const placed = canvas.ofSubnet(id);
      const attributes = { id: elements.nextId(), net: canvas.pageNumber(page), coarse: canvas.pageNumber(id) };
      const content = [elements.value("Name", name, canvas.labels(placed, "name")), elements.value("Comment", comment)];
      return [
        kind === "place" ? "Coarse Place" : "Coarse Transition",
        tag("node", attributes, content, canvas.shapes(placed)),
      ];
    });
  }

  private edge(arc: Arc): Member {
    const { elements } = this;
    const { kind, weight, comment } = arc;
    const ends = [this.ids.get(arc.place), this.ids.get(arc.transition)];
    const what = describeSubject({ type: "arc", ...arc });
    if (ends.includes(undefined)) throw new InputError(`The ${what} lacks one of its nodes`);
    if (this.netClass.timing === "pn" && kind !== "input" && kind !== "output") {
      throw new InputError(`A plain Petri net cannot hold the ${what}: write an extended net, .xpn`);
    }
    if (this.netClass.timing === "xpn" && kind === "modifier")
      this.lose("Snoopy ignores modifier arcs in an extended net", arc.transition);
    const [source, target] = kind === "output" ? ends.reverse() : ends;
    const { graphics, labels } = this.canvas.arc(arc);
    const inscription = this.net.colours
      ? elements.table("ExpressionList", ["Expression set", "Expression"], [["Main", toSnoopy(weight)]], 0, labels())
      : isWeighted(kind) && elements.value("Multiplicity", weight, labels());
    const edge = tag(
      "edge",
      { source, target, id: elements.nextId(), net: 1 },
      inscription,
      elements.value("Comment", comment),
      graphics,
    );
    return [EDGE_CLASSES[kind === "output" || kind === "assign" ? "input" : kind], edge];
  }

  private annotations(): Member[] {
    const { net, elements, canvas } = this;
    const columns =
      net.defaultColumns &&
      elements.table(
        "Columns",
        [""],
        net.defaultColumns.map((name) => [name]),
      );
    const notes = (net.notes ?? []).map((graphic): Member => {
      const placed = [{ id: elements.nextId(), graphic, state: 1 }];
      const text = elements.value("Comment", graphic.text, canvas.labels(placed));
      return [
        "Comment",
        tag("metadata", { id: elements.nextId(), net: canvas.pageNumber(graphic.page) }, text, canvas.shapes(placed)),
      ];
    });
    return [
      ["General", elements.metadata(elements.values({ Name: net.name, Description: net.comment }), columns)],
      ...notes,
    ];
  }
}
