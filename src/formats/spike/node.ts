import { calculate } from "../../engine/expr/maths.ts";
import { withCommas } from "../../engine/wording.ts";
import { errorAt } from "../xml.ts";
import type { Block, Entry, Item, Term } from "./parse.ts";

const MOST_BRANCHES = 10_000;
const MOST_ITEMS = 5_000_000;
const MOST_CHARACTERS = 10_000;
const MOST_REFERENCES = 10;

/** One block for each way to choose among the branches, the last varying fastest. */
export function branchesOf(block: Block): Block[] {
  function choicesOf(item: Item): Item[] {
    if (item.kind !== "entry") return [item];
    const { value, labels } = item;
    if (value.kind === "block") return branchesOf(value).map((each) => ({ ...item, value: each }));
    if (value.kind !== "branches") return [item];
    const all: Item[] = [];
    for (const choice of value.choices)
      if (all.push(...choicesOf({ ...item, ...choice, labels: [...labels, ...choice.labels] })) > MOST_BRANCHES) break;
    return all;
  }
  let all: Item[][] = [[]];
  for (const item of block.items) {
    const choices = choicesOf(item);
    const count = all.length * choices.length;
    if (count > MOST_BRANCHES || count * block.items.length > MOST_ITEMS)
      throw errorAt(item.at, `The branches make too many configurations; the limit is ${withCommas(MOST_BRANCHES)}`);
    if (choices.length > 1) all = all.flatMap((items) => choices.map((choice) => [...items, choice]));
    else for (const items of all) items.push(choices[0]);
  }
  return all.map((items) => ({ kind: "block", items }));
}

/** A number in the file keeps its spelling as `text`, and text that spells a number has it. */
export interface Scalar {
  readonly text: string;
  readonly number?: number;
}

const scalarOf = (text: string): Scalar => ({
  text,
  number: /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i.test(text) ? Number(text) : undefined,
});

/** An entry of a configuration without branches, which knows the blocks around it. */
export class Node {
  #children?: Node[];
  #scalar?: Scalar;

  /** `implied` has the values that references can read though no entry states them. */
  constructor(
    readonly entry: Entry,
    readonly implied: Map<string, string>,
    readonly parent?: Node,
  ) {}

  get items(): readonly Item[] {
    return this.entry.value.kind === "block" ? this.entry.value.items : [];
  }

  get children(): Node[] {
    this.#children ??= this.items.flatMap((item) => (item.kind === "entry" ? new Node(item, this.implied, this) : []));
    return this.#children;
  }

  all = (key: string): Node[] => this.children.filter(({ entry }) => entry.key === key);
  get = (key: string): Node | undefined => this.children.findLast(({ entry }) => entry.key === key);
  fault = (message: string) => errorAt(this.entry.at, message);

  #below(path: string): Node | undefined {
    for (const child of this.children.toReversed()) {
      const { key } = child.entry;
      const found = path === key ? child : path.startsWith(`${key}.`) && child.#below(path.slice(key.length + 1));
      if (found) return found;
    }
    const label = this.entry.labels.find((each) => path.startsWith(`${each}.`));
    return label ? this.#below(path.slice(label.length + 1)) : undefined;
  }

  /** From the nearest block around it that has the path. */
  find(path: string): Node | undefined {
    for (let scope: Node | undefined = this; scope; scope = scope.parent) {
      const found = scope.#below(path);
      if (found && found !== this) return found;
    }
    return undefined;
  }

  evaluate(term: Term, depth = 0): Scalar {
    if (term.kind !== "op" && term.kind !== "reference") return scalarOf(term.text);
    if (term.kind !== "op") {
      const { text, at } = term;
      if (text === "true" || text === "false") return { text, number: Number(text === "true") };
      if (depth > MOST_REFERENCES) throw errorAt(at, `${text} refers to itself, or through too many others`);
      const [found, implied] = [this.find(text), this.implied.get(text)];
      if (!found && implied === undefined) throw errorAt(at, `There is no entry ${text} to refer to`);
      return found?.scalar(depth + 1) ?? { text: implied as string };
    }
    const args = term.args.map((arg) => this.evaluate(arg, depth));
    const { op, at } = term;
    if (op === "join") {
      const text = args.map((arg) => arg.text).join("");
      if (text.length > MOST_CHARACTERS)
        throw errorAt(at, `A text can have at most ${withCommas(MOST_CHARACTERS)} characters`);
      return scalarOf(text);
    }
    const odd = args.find((arg) => arg.number === undefined);
    if (odd && op !== "eq" && op !== "ne") throw errorAt(at, `"${odd.text}" is not a number`);
    const number = odd
      ? Number((args[0].text === args[1].text) === (op === "eq"))
      : calculate(
          op,
          args.map((arg) => arg.number as number),
        );
    return { number, text: op === "neg" && term.args[0].kind === "number" ? `-${args[0].text}` : String(number) };
  }

  /** That of a block is its label. */
  scalar(depth = 0): Scalar {
    const { key, value, labels } = this.entry;
    if (value.kind === "block") return { text: labels.at(-1) ?? "" };
    if (value.kind === "list" || value.kind === "branches") throw this.fault(`${key} must be a single value`);
    const isWord = (key === "type" || key === "solver") && value.kind === "reference" && !this.find(value.text);
    this.#scalar ??= isWord ? { text: value.text } : this.evaluate(value, depth);
    return this.#scalar;
  }

  get text(): string {
    return this.scalar().text;
  }

  get number(): number {
    const { number, text } = this.scalar();
    if (number === undefined || !Number.isFinite(number))
      throw this.fault(`${this.entry.key} must be a number, but is "${text}"`);
    return number;
  }
}
