/** Commands and flags as a user would type them, for messages and reports. */

/** No shell gives these a meaning, except that zsh expands a word that opens with `=`. */
const PLAIN_WORD = /^(?!=)[\w@%+=:,./-]+$/;

/** The command, as a shell would take it again. */
export function commandLine(words: readonly string[]): string {
  return ["oligo", ...words].map(shellWord).join(" ");
}

/** Within single quotes a shell reads everything as it stands, but for a single quote. */
export function shellWord(word: string): string {
  return PLAIN_WORD.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** A path as an argument. One that opens with a dash would be taken for a flag, quoted or not. */
export function pathArgument(path: string): string {
  return path.startsWith("-") ? `./${path}` : path;
}

/** The flag that gives a key, as it is typed. */
export function flagFor(key: string): string {
  return `--${key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}
