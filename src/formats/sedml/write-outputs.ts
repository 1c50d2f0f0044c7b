import { named } from "../../engine/expr/expr.ts";
import type { Table } from "../../engine/results/table.ts";
import type { ViewSpec } from "../../engine/spec/view.ts";
import { csvLine } from "../csv/write.ts";
import type { Names } from "../sbml/names.ts";
import { listOf, writeMathml } from "../sbml/write-elements.ts";
import { type Tag, tag } from "../xml-writer.ts";

export interface Plot {
  readonly name: string;
  readonly view: ViewSpec;
  readonly sources: readonly { readonly name: string; readonly columns: readonly string[] }[];
}

/** The attributes of the variable for a column, or for the time or key if there is none. */
export type VariableOf = (column?: string) => Tag["attributes"] | undefined;

/** The data generators, reports and plots of a SED-ML file. */
export class Outputs {
  readonly generators: Tag[] = [];
  readonly outputs: Tag[] = [];
  readonly descriptions: Tag[] = [];
  /** By the name of a task or a table. */
  readonly sources = new Map<string, VariableOf>();
  readonly #known = new Map<string, string>();

  constructor(private readonly ids: Names) {}

  #generator(source: string, column?: string): string | undefined {
    const [key, attributes] = [JSON.stringify([source, column]), this.sources.get(source)?.(column)];
    if (attributes && !this.#known.has(key)) {
      const id = this.ids.fresh(`${source}_${column ?? "time"}`.slice(0, 80));
      const variable = this.ids.fresh(`${id}_variable`);
      const variables = listOf("Variables", [tag("variable", { id: variable, ...attributes })]);
      this.generators.push(
        tag("dataGenerator", { id, name: column ?? "time" }, variables, writeMathml(named(variable))),
      );
      this.#known.set(key, id);
    }
    return this.#known.get(key);
  }

  /** Gives the CSV file, whose headers are ids. Its dimensions are not described, since Tellurium fails on that. */
  addData(name: string, { keys: [key], series }: Table, source: string): string {
    const columns = [
      { name: undefined, cells: key.cells },
      ...series.map(({ name, mean }) => ({ name, cells: mean })),
    ].map((column) => ({
      ...column,
      id: this.ids.fresh(`${name}_${column.name ?? key.name}_data`),
    }));
    const sources = columns.map(({ id }) =>
      tag("dataSource", { id }, listOf("Slices", [tag("slice", { reference: "ColumnIds", value: id })])),
    );
    const attributes = { id: this.ids.fresh(`${name}_table`), name, source, format: "urn:sedml:format:csv" };
    this.descriptions.push(tag("dataDescription", attributes, listOf("DataSources", sources)));
    this.sources.set(name, (column) => {
      const found = columns.find((each) => each.name === (column === key.name ? undefined : column));
      return found && { target: `#${found.id}` };
    });
    const lines = Array.from(key.cells, (_, row) => csvLine(columns.map(({ cells }) => cells[row])));
    return csvLine(columns.map(({ id }) => id)) + lines.join("");
  }

  /** Gives the sources that it lacks. */
  add(id: string, { name, view, sources }: Plot): string[] {
    const isReport = view.viewer === "table";
    const parts = sources.flatMap(({ name: source, columns }) => {
      const x = this.#generator(source, view.xColumn);
      const labelled = (column: string) => (sources.length > 1 ? `${source}.${column}` : column);
      const own = columns.flatMap((column) => {
        const y = x && (isReport || column !== view.xColumn) && this.#generator(source, column);
        if (!y) return [];
        const part = this.ids.fresh(`${id}_${y}`);
        if (isReport) return tag("dataSet", { id: part, label: labelled(column), dataReference: y });
        const label = view.curves?.find((style) => style.name === column)?.label ?? column;
        const scales = { logX: view.x?.log === true, logY: view.y?.log === true };
        return tag("curve", { id: part, name: labelled(label), ...scales, xDataReference: x, yDataReference: y });
      });
      const key =
        isReport && own.length > 0
          ? [
              tag("dataSet", {
                id: this.ids.fresh(`${id}_${x}`),
                label: labelled(view.xColumn ?? "time"),
                dataReference: x,
              }),
            ]
          : [];
      return [...key, ...own];
    });
    if (parts.length > 0)
      this.outputs.push(
        tag(
          isReport ? "report" : "plot2D",
          { id, name: view.title ?? name },
          listOf(isReport ? "DataSets" : "Curves", parts),
        ),
      );
    return sources.filter((source) => !this.#generator(source.name, view.xColumn)).map((source) => source.name);
  }
}
