import type { BySet, Constant, Net } from "../../engine/net/net.ts";
import type { Values } from "../../engine/net/values.ts";
import type { Tag } from "../xml-writer.ts";
import type { Elements, Member } from "./elements.ts";
import { typedObservers } from "./observer-types.ts";
import { OBSERVER_CLASS, OWN_TRUTHS } from "./vocabulary.ts";
import { colourMetadata, type Lose } from "./write-colours.ts";

/** A formula becomes a double, since an int constant would divide in whole numbers. */
function asNumber(constant: Constant): Constant {
  const values = constant.values.map((formula) => {
    const plain = formula.replace(/\b(true|false)\b/g, (word) => String(Number(word === "true"))).trim();
    return /^[01]?$/.test(plain) ? plain : `neq(${plain}, 0)`;
  });
  return { ...constant, type: values.some((value) => value.length > 1) ? "double" : "int", values };
}

/** The constants, colour declarations, functions and observers. */
export function declarationMetadata(net: Net, { valueSets }: Values, elements: Elements, lose: Lose): Member[] {
  const entry = (className: string, fields: Parameters<Elements["values"]>[0], ...tables: (Tag | false)[]): Member => [
    className,
    elements.metadata(elements.values(fields), tables),
  ];
  const chosen = new Map(valueSets?.map(({ group, set }) => [group, net.valueSets.indexOf(set)]));
  const constants = net.constants.map((constant, ID) => {
    const lacksType = constant.type === "bool" && !net.colours;
    if (lacksType) lose("Snoopy's uncoloured nets have no bool constants, so it sees these as 1 or 0", constant.name);
    const { name, group, type, values, comment } = lacksType ? asNumber(constant) : constant;
    const table = (list: string, formulas: BySet) => {
      const rows = net.valueSets.map((set, i) => [set, formulas[i] ?? ""]);
      return elements.table(list, ["Value set", "Value"], rows, chosen.get(group));
    };
    return entry(
      `Constant Class${net.colours ? "1" : ""}`,
      { Name: name, ID, Group: group, Type: type, Comment: comment },
      table("ValueList", values),
      lacksType && table(OWN_TRUTHS, constant.values),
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
  const observers = typedObservers(net).map(({ name, formula, alias, comment, type, nodeClass }) => {
    if (type === "Mixed" && !net.colours) {
      lose("An observer in Snoopy reads only places or only transitions, so only Petribook reads these", name);
    }
    if (type === "Transition instance") lose("Snoopy may have other names for the transition instances in", name);
    const fields = { Name: name, Type: nodeClass, ColPNType: type, Body: formula, Comment: comment, Alias: alias };
    return entry(OBSERVER_CLASS, fields);
  });
  return [
    ...constants,
    ...(net.colours ? colourMetadata(net.colours, elements, lose) : []),
    ...functions,
    ...observers,
  ];
}
