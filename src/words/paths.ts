/** Paths as text, with no disk at hand. */

/** The last part of a path, with either kind of slash. */
export function fileName(path: string): string {
  return path.replace(/^.*[\\/]/s, "");
}
