export const isSbmlId = (name: string): boolean => /^[A-Za-z_]\w*$/.test(name);

/** Gives out the names of one name space. The names that it starts with are kept wherever they are usable. */
export class Names {
  readonly #usable: (name: string) => boolean;
  readonly #taken: Set<string>;
  /** New names, by the name that could not be kept. */
  readonly changed = new Map<string, string>();

  constructor(wanted: readonly string[], usable: (name: string) => boolean) {
    this.#usable = usable;
    this.#taken = new Set(wanted);
    for (const name of wanted) if (!usable(name)) this.changed.set(name, this.fresh(name));
  }

  of(wanted: string): string {
    return this.changed.get(wanted) ?? wanted;
  }

  /** An unused name that looks like `hint`. */
  fresh(hint: string): string {
    const stem = hint
      .normalize("NFD")
      .replace(/\p{M}/gu, "")
      .replace(/\W/g, "_")
      .replace(/^(?=\d|$)/, "_");
    let name = stem;
    for (let copy = 1; this.#taken.has(name) || !this.#usable(name); copy++) name = `${stem}_${copy}`;
    this.#taken.add(name);
    return name;
  }
}
