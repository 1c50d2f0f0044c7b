/** Remembers what was made of an immutable object, so that an edit is worked out only where it changed something. */
export class Memo<Made> {
  private readonly entries = new WeakMap<object, { readonly inputs: readonly unknown[]; readonly made: Made }>();

  /** `inputs` is everything besides `source` that `make` depends on. */
  of(source: object, inputs: readonly unknown[], make: () => Made): Made {
    const known = this.entries.get(source);
    if (known?.inputs.every((input, i) => input === inputs[i])) return known.made;
    const made = make();
    this.entries.set(source, { inputs, made });
    return made;
  }
}
