import type { Net } from "../../engine/net/net.ts";
import type { Values } from "../../engine/net/values.ts";
import type { Tag } from "../xml-writer.ts";
import type { Elements, Member } from "./elements.ts";
import { OBSERVER_CLASS } from "./vocabulary.ts";
import { colourMetadata, type Lose } from "./write-colours.ts";

/** The constants, colour declarations, functions and observers. */
export function declarationMetadata(net: Net, { valueSets }: Values, elements: Elements, lose: Lose): Member[] {
  const entry = (className: string, fields: Parameters<Elements["values"]>[0], table?: Tag): Member => [
    className,
    elements.metadata(elements.values(fields), table),
  ];
  const chosen = new Map(valueSets?.map(({ group, set }) => [group, net.valueSets.indexOf(set)]));
  const constants = net.constants.map(({ name, group, type, values, comment }, ID) => {
    const rows = net.valueSets.map((set, i) => [set, values[i] ?? ""]);
    const table = elements.table("ValueList", ["Value set", "Value"], rows, chosen.get(group));
    return entry(
      `Constant Class${net.colours ? "1" : ""}`,
      { Name: name, ID, Group: group, Type: type, Comment: comment },
      table,
    );
  });
  const functions = net.functions.map(({ name, parameters, body, comment }, ID) => {
    if (net.colours) lose("Snoopy's coloured nets have only colour functions, so only Petribook reads these", name);
    return entry("Function Class", {
      Name: name,
      ID,
      Parameter: parameters.join(","),
      Body: body,
      Return: "double",
      Comment: comment,
    });
  });
  const observers = net.observers.map(({ name, formula, alias, comment }) =>
    entry(OBSERVER_CLASS, { Name: name, Type: "Place", Body: formula, Comment: comment, Alias: alias }),
  );
  return [
    ...constants,
    ...(net.colours ? colourMetadata(net.colours, elements, lose) : []),
    ...functions,
    ...observers,
  ];
}
