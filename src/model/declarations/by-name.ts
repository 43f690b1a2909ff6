/**
 * Reads and writes a key whose name comes from a declaration, such as a column or a further table. The types cannot
 * know such a name, so the one cast that it takes is here.
 */

export function valueAt(holder: object, key: string): unknown {
  return (holder as Record<string, unknown>)[key];
}

export function setValueAt(holder: object, key: string, value: unknown): void {
  (holder as Record<string, unknown>)[key] = value;
}
