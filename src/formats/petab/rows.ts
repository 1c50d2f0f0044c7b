import type { Expr } from "../../engine/expr/expr.ts";
import { quoted } from "../../engine/expr/spelling.ts";
import { InputError, type Problem } from "../../engine/problem.ts";
import { didYouMean } from "../../engine/suggest.ts";
import { linesPartedBy } from "../data/delimited.ts";
import { decodeText } from "../decode.ts";
import { MissingFiles } from "../files.ts";
import { parseMath } from "./math.ts";

/** A problem of one of several files says which, since its line alone would be taken for the YAML file's. */
export function inFile(file: string, { severity, message, line }: Problem): Problem {
  return { severity, message: `${file}${line === undefined ? "" : `, line ${line}`}: ${message}` };
}

export function withinFile<T>(file: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { message } = inFile(file, error.problem);
    throw error instanceof MissingFiles ? new MissingFiles(message, error.references) : new InputError(message);
  }
}

const NUMERAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** NaN for what is not a number. */
export function numberIn(text: string): number {
  if (/^[-+]?inf(inity)?$/i.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  return NUMERAL.test(text) ? Number(text) : Number.NaN;
}

/** A row of a table. Whatever is wrong with a cell is reported with its file, line and column. */
export class Row {
  constructor(
    readonly place: string,
    private readonly columns: ReadonlyMap<string, number>,
    private readonly cells: readonly string[],
  ) {}

  get headers(): string[] {
    return [...this.columns.keys()];
  }

  fault(column: string, message: string): InputError {
    return new InputError(`${this.place}, column ${column}: ${message}`);
  }

  within<T>(column: string, work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw error instanceof InputError ? this.fault(column, error.message) : error;
    }
  }

  /** Empty for a missing value, however pandas and R write that. */
  text(column: string): string {
    const text = this.cells[this.columns.get(column) ?? -1] ?? "";
    return /^(nan|NaN|NAN|NA|N\/A|#N\/A|<NA>)$/.test(text) ? "" : text;
  }

  required(column: string): string {
    const text = this.text(column);
    if (text) return text;
    throw this.fault(column, "it is empty");
  }

  id(column: string): string {
    const text = this.required(column);
    if (/^[A-Za-z_]\w*$/.test(text)) return text;
    throw this.fault(column, `${quoted(text)} is not an id, which has letters, digits and _, and no digit first`);
  }

  /** `infinite` are the infinities that may stand there. */
  number(column: string, ...infinite: number[]): number {
    const text = this.required(column);
    const value = numberIn(text);
    if (Number.isFinite(value) || infinite.includes(value)) return value;
    const hint = /^[-+]?\d+,\d/.test(text) ? ". PEtab writes a decimal point" : "";
    throw this.fault(column, `${quoted(text)} is not a ${Number.isNaN(value) ? "" : "finite "}number${hint}`);
  }

  /** The first is the default. */
  oneOf<T extends string>(column: string, choices: readonly T[]): T {
    const text = this.text(column) || choices[0];
    const choice = choices.find((each) => each.toLowerCase() === text.toLowerCase());
    if (choice !== undefined) return choice;
    throw this.fault(column, `${quoted(text)} is none of ${choices.filter(Boolean).join(", ")}`);
  }

  list(column: string): string[] {
    const text = this.text(column);
    return text ? text.split(";").map((item) => item.trim()) : [];
  }

  formula(column: string, text = this.required(column)): Expr {
    return this.within(column, () => parseMath(text));
  }

  /** What the id in this column stands for in another table. */
  lookUp<T>(column: string, table: ReadonlyMap<string, T>, kind: string): T {
    const id = this.required(column);
    const found = table.get(id);
    if (found !== undefined) return found;
    throw this.fault(column, `${id} is not in the ${kind} table.${didYouMean(id, table.keys())}`);
  }
}

/** `optional` are the further columns that bear on the result, so that one which is misspelt is not passed over. */
export function readRows(file: string, bytes: Uint8Array, needed: readonly string[], optional: readonly string[]) {
  return withinFile(file, () => {
    const [header, ...body] = linesPartedBy("\t", decodeText(bytes)).filter(({ cells }) => cells.some(Boolean));
    if (!header) throw new InputError("The file is empty");
    const spelt = (name: string) => name.toLowerCase().replace(/[\s_-]/g, "");
    const refuse = (message: string) => new InputError(message, { line: header.number });
    const columns = new Map<string, number>();
    for (const [index, name] of header.cells.entries()) {
      if (columns.has(name)) throw refuse(`Two columns are headed ${name}`);
      if (name) columns.set(name, index);
    }
    for (const name of [...needed, ...optional].filter((name) => !columns.has(name))) {
      const near = header.cells.find((cell) => spelt(cell) === spelt(name));
      if (near) throw refuse(`The column ${near} must be headed ${name}`);
      if (!needed.includes(name)) continue;
      const isJoined = header.cells.some((cell) => cell.split(/[,; |"]/).includes(name));
      const hint = isJoined ? " PEtab's columns are separated by tabs." : didYouMean(name, header.cells);
      throw refuse(`There is no column ${name}.${hint}`);
    }
    return body.map(({ number: line, cells }) => {
      const stray = cells.slice(header.cells.length).find(Boolean);
      if (stray) throw new InputError(`${quoted(stray)} stands beyond the last column`, { line });
      return new Row(`${file}, line ${line}`, columns, cells);
    });
  });
}

/** The rows by their ids, of which none may come twice. */
export function byId(rows: readonly Row[], column: string): Map<string, Row> {
  const found = new Map<string, Row>();
  for (const row of rows) {
    const id = row.id(column);
    const earlier = found.get(id);
    if (earlier) throw row.fault(column, `${id} is already defined in ${earlier.place}`);
    found.set(id, row);
  }
  return found;
}
