/** Commands and flags as a user would type them, for messages and reports. */

/** The command, as a shell would take it again. */
export function commandLine(words: readonly string[]): string {
  return ["oligo", ...words]
    .map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`))
    .join(" ");
}

/** The flag that gives a key, as it is typed. */
export function flagFor(key: string): string {
  return `--${key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}
