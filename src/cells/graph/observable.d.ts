/** The part of the Observable runtime that we use; it ships no types. */
declare module "@observablehq/runtime" {
  export interface Observer<Value> {
    fulfilled?(value: Value): void;
    rejected?(error: unknown): void;
  }

  export interface Variable<Value> {
    define(name: string, inputs: readonly string[], definition: (...inputs: never[]) => Value): this;
    delete(): this;
  }

  export class Runtime {
    module(): { variable<Value>(observer?: Observer<Value>): Variable<Value> };
    dispose(): void;
    _disposed?: boolean;
    _computeSoon(): Promise<void>;
    _computeNow(): Promise<void>;
  }
}
