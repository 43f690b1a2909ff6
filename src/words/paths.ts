/** Paths and command lines as text, with no disk or shell at hand. */

/** The last part of a path, with either kind of slash. */
export function fileName(path: string): string {
  return path.replace(/^.*[\\/]/s, "");
}

/** The command, as a shell would take it again. */
export function commandLine(words: readonly string[]): string {
  return ["oligo", ...words]
    .map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`))
    .join(" ");
}
