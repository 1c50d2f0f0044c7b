/** A binary heap of items, numbered from 0, by time. Any item can be moved or removed. */
export class Agenda {
  /** The earliest time; infinite if there is none. */
  next = Infinity;
  /** Per item; infinite if it is not on the agenda. */
  readonly times: Float64Array;
  private readonly heap: Int32Array;
  private readonly positions: Int32Array;

  constructor(size: number) {
    this.times = new Float64Array(size);
    this.heap = new Int32Array(size);
    this.positions = new Int32Array(size);
  }

  get first(): number {
    return this.heap[0];
  }

  clear(): void {
    this.times.fill(Infinity);
    for (let i = 0; i < this.heap.length; i++) this.place(i, i);
    this.next = Infinity;
  }

  set(item: number, time: number): void {
    const { heap, times } = this;
    let at = this.positions[item];
    times[item] = time;
    for (; at > 0 && times[heap[(at - 1) >> 1]] > time; at = (at - 1) >> 1) this.place(heap[(at - 1) >> 1], at);
    for (let child = 2 * at + 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && times[heap[child + 1]] < times[heap[child]]) child++;
      if (times[heap[child]] >= time) break;
      this.place(heap[child], at);
      at = child;
    }
    this.place(item, at);
    this.next = times[heap[0]];
  }

  private place(item: number, position: number): void {
    this.heap[position] = item;
    this.positions[item] = position;
  }
}
