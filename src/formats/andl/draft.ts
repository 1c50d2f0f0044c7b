import { isColourType } from "../../engine/edit/update.ts";
import type {
  Arc,
  ColourFunction,
  ColourSet,
  Constant,
  Constraint,
  NetFunction,
  Observer,
  Place,
  Transition,
  Variable,
} from "../../engine/net/net.ts";
import { MAIN_SET } from "../../engine/net/net.ts";
import type { Subject } from "../../engine/problem.ts";
import { LossList } from "../loss-list.ts";
import { SourceMap } from "../source-map.ts";
import { commented, type Scanner, type Span } from "./scanner.ts";
import { SECTIONS, type Section } from "./syntax.ts";

type Fields = Record<string, Span | undefined>;

/** Where the heading or a declaration starts and ends, and where a comment beside it ends. */
export interface Extent {
  readonly key: string;
  readonly from: number;
  readonly to: number;
  readonly end: number;
}

/** A net while its text is being read. */
export class Draft {
  readonly scanner: Scanner;
  /** The class keyword without `col`. */
  readonly netClass: string;
  readonly coloured: boolean;
  readonly sourceMap = new SourceMap();
  readonly losses = new LossList();
  readonly places: Place[] = [];
  readonly transitions: Transition[] = [];
  readonly arcs: Arc[] = [];
  readonly constants: Constant[] = [];
  readonly functions: NetFunction[] = [];
  readonly observers: Observer[] = [];
  readonly constraints: Constraint[] = [];
  readonly colourSets: ColourSet[] = [];
  readonly variables: Variable[] = [];
  readonly colourFunctions: ColourFunction[] = [];
  valueSets = [MAIN_SET];
  rateSets = [MAIN_SET];
  defaultColumns?: string[];
  /** Names in use that have to be declared somewhere in the file. */
  readonly usedPlaces: Span[] = [];
  readonly usedConstants: Span[] = [];
  readonly extents: Extent[] = [];
  /** Where the entry in hand starts. */
  private entryStart = 0;
  private readonly owners = new Map<string, { type: string; at: number }>();

  constructor(scanner: Scanner, keyword: string) {
    this.scanner = scanner;
    this.coloured = keyword.startsWith("col");
    this.netClass = keyword.replace(/^col/, "");
  }

  /** Reads `word:` for one of `words`. A transition of that name is told apart by what follows its colon. */
  label<Word extends string>(...words: readonly Word[]): Word | undefined {
    const { scanner } = this;
    return scanner.attempt(() => {
      const word = scanner.keyword(...words);
      return word && scanner.accept(":") && !scanner.sees(":") && !scanner.sees("[") && word;
    });
  }

  nextSection(): Section | undefined {
    return this.scanner.attempt(() => {
      const section = this.label(...SECTIONS);
      return !(section === "constraints" && this.scanner.peek(() => this.continuesSection())) && section;
    });
  }

  /** Other tools lack `constraints:`, so in their files it opens a group of constants or names a colour set. */
  private continuesSection(): boolean {
    const { scanner } = this;
    if (scanner.attempt(() => scanner.word() && (scanner.accept(";") || scanner.accept(",")))) return true;
    while (
      !scanner.peek(() => this.label(...SECTIONS)) &&
      scanner.attempt(() => scanner.word() && scanner.accept(":"))
    );
    return Boolean(scanner.keyword("int", "double", "bool") && scanner.optionalName());
  }

  /** Goes to the section's next entry or label, if it has one. */
  nextEntry(): boolean {
    const { scanner } = this;
    this.entryStart = scanner.offset;
    return !scanner.ended && !scanner.sees("}") && !scanner.peek(() => this.nextSection());
  }

  /** `keyword[a:b:c]` if it is there, and else the `earlier` names, which entries before it may rest on. */
  setNames(keyword: string, earlier: string[]): string[] {
    const { scanner } = this;
    const at = scanner.offset;
    if (!scanner.attempt(() => scanner.keyword(keyword) && scanner.accept("["))) return earlier;
    const names: string[] = [];
    do names.push(scanner.title(":]"));
    while (scanner.accept(":"));
    scanner.expect("]", `after the ${keyword}`);
    scanner.accept(";");
    const sets = [names[0] || MAIN_SET, ...names.slice(1)];
    if (earlier.length === 1 || earlier.every((name, k) => sets[k] === name)) return sets;
    throw scanner.error(`These ${keyword} differ from the earlier ones, ${earlier.join(":")}`, at);
  }

  /** One formula per set, separated by colons. Empty ones at the end are dropped. */
  bySet(stop: string, sets: readonly string[], keyword: string): Span[] {
    const entries: Span[] = [];
    do entries.push(this.scanner.formula(`${stop}:`));
    while (this.scanner.accept(":"));
    while (entries.length > 1 && entries.at(-1)?.text === "") entries.pop();
    if (entries.length <= sets.length) return entries;
    const message = `There are ${entries.length} entries here, but ${keyword}[...] names ${sets.length}`;
    throw this.scanner.error(message, entries[sets.length].at);
  }

  /** Ends a declaration: reads its ";", notes where it stands, and gives its name and comment. */
  declare(type: Exclude<Subject["type"], "arc">, name: Span, fields: Fields): { name: string; comment?: string } {
    this.scanner.expect(";", `after ${name.text}`);
    if (!isColourType(type)) this.claim(type, name);
    this.record({ type, name: name.text }, name.at, fields);
    return { name: name.text, ...commented(this.finish(`${type} ${name.text}`)) };
  }

  /** Notes the extent of what has just been read, and gives its comments. */
  finish(key: string, from = this.entryStart): string[] {
    const to = this.scanner.reached;
    const comments = this.scanner.takeTrailingComments();
    this.extents.push({ key, from, to, end: this.scanner.reached });
    return comments;
  }

  /** Arcs and formulas go by names, so a net with twins could not say what is whose. */
  private claim(type: string, { text, at }: Span): void {
    const owner = this.owners.get(text);
    this.owners.set(text, { type, at });
    if (!owner) return;
    const { line } = this.scanner.positionOf(owner.at);
    throw this.scanner.error(`The name ${text} is taken by the ${owner.type} on line ${line}`, at);
  }

  record(subject: Subject, at: number, fields: Fields): void {
    const { positionOf } = this.scanner;
    const located = Object.entries(fields).flatMap(([field, span]) =>
      span ? [[field, (offset: number) => positionOf(span.at + (span.offsetOf?.(offset) ?? offset))] as const] : [],
    );
    this.sourceMap.add(subject, positionOf(at), Object.fromEntries(located));
  }
}
