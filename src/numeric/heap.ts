/** A priority queue. */

interface Entry<Item> {
  readonly item: Item;
  readonly priority: number;
  readonly order: number;
}

/** A binary heap: highest priority first, and among equals the newest, so that one priority makes it a stack. */
export class Heap<Item> {
  private readonly entries: Entry<Item>[] = [];
  private pushed = 0;

  get size(): number {
    return this.entries.length;
  }

  push(item: Item, priority: number): void {
    const { entries } = this;
    const entry = { item, priority, order: this.pushed++ };
    let at = entries.length;
    while (at > 0) {
      const parent = (at - 1) >> 1;
      if (!precedes(entry, entries[parent])) break;
      entries[at] = entries[parent];
      at = parent;
    }
    entries[at] = entry;
  }

  pop(): Item | undefined {
    const { entries } = this;
    const top = entries.at(0);
    const last = entries.pop();
    if (last === undefined || last === top) return top?.item;
    let at = 0;
    for (let child = 1; child < entries.length; child = 2 * at + 1) {
      if (child + 1 < entries.length && precedes(entries[child + 1], entries[child])) child++;
      if (precedes(last, entries[child])) break;
      entries[at] = entries[child];
      at = child;
    }
    entries[at] = last;
    return top?.item;
  }

  /** What is left, in no particular order. */
  items(): Item[] {
    return this.entries.map((entry) => entry.item);
  }
}

function precedes<Item>(a: Entry<Item>, b: Entry<Item>): boolean {
  return a.priority > b.priority || (a.priority === b.priority && a.order > b.order);
}
