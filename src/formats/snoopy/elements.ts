import { cdata, type Tag, type TagContent, tag } from "../xml-writer.ts";

export type Member = readonly [className: string, element: Tag];

/** Builds Snoopy's elements, each with an id of its own. */
export class Elements {
  private lastId = 0;

  nextId(): number {
    return ++this.lastId;
  }

  value(name: string, value: string | number | boolean | undefined, labels: readonly Tag[] = []): Tag {
    const text = typeof value === "boolean" ? String(Number(value)) : String(value ?? "");
    return tag("attribute", { name, id: this.nextId(), net: 1 }, cdata(text), counted("graphics", labels));
  }

  values(record: Readonly<Record<string, string | number | boolean | undefined>>): Tag[] {
    return Object.entries(record).flatMap(([name, value]) => (value === undefined ? [] : [this.value(name, value)]));
  }

  table(
    name: string,
    heads: readonly string[],
    rows: readonly (readonly string[])[],
    active = 0,
    labels: readonly Tag[] = [],
  ): Tag {
    const cells = (row: readonly string[]) => heads.map((_, nr) => tag("colList_col", { nr }, cdata(row[nr] ?? "")));
    const list = tag(
      "colList",
      { row_count: rows.length, col_count: heads.length, active_row: active, active_col: 0 },
      tag(
        "colList_head",
        {},
        heads.map((head) => tag("colList_colLabel", {}, cdata(head))),
      ),
      tag(
        "colList_body",
        {},
        rows.map((row, nr) => tag("colList_row", { nr }, cells(row))),
      ),
    );
    return tag("attribute", { name, type: "ColList", id: this.nextId(), net: 1 }, list, counted("graphics", labels));
  }

  metadata(...content: TagContent[]): Tag {
    return tag("metadata", { id: this.nextId(), net: 1 }, content, counted("graphics", []));
  }
}

export function counted(name: string, members: readonly Tag[], attributes: Tag["attributes"] = {}): Tag {
  return tag(name, { count: members.length, ...attributes }, members);
}

/** `nodeclasses`, `edgeclasses` or `metadataclasses`, from each member with the name of its class. */
export function classes(item: string, members: readonly Member[]): Tag {
  const byClass = new Map<string, Tag[]>(members.map(([name]) => [name, []]));
  for (const [name, member] of members) byClass.get(name)?.push(member);
  return counted(
    `${item}classes`,
    [...byClass].map(([name, list]) => counted(`${item}class`, list, { name })),
  );
}
