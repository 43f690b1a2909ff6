/** The line that would settle a doubt about a header, as it is written in a model file or on a command line. */
import { quote } from "../../model/errors/problems.js";
import { shellWord } from "../../words/command-line.js";

/** By our name for a column: its header, its formula, or `null` for none. */
type Entries = Readonly<Record<string, string | null | { readonly formula: string }>>;

export interface Remedies {
  columns(entries: Entries): string;
  where(header: string, value: string): string;
}

export const IN_A_MODEL: Remedies = {
  columns(entries) {
    const written = Object.entries(entries).map(([name, entry]) => {
      const isFormula = typeof entry === "object" && entry !== null;
      return `"${name}": ${isFormula ? `{"formula": "${entry.formula}"}` : JSON.stringify(entry)}`;
    });
    return `"columns": {${written.join(", ")}}`;
  },
  where: (header, value) => `"where": {${JSON.stringify(header)}: ${quote(value)}}`,
};

export const IN_FLAGS: Remedies = {
  columns(entries) {
    const flags = Object.entries(entries).map(([name, entry]) => {
      const isFormula = typeof entry === "object" && entry !== null;
      return `--columns ${shellWord(`${name}=${isFormula ? `=${entry.formula}` : (entry ?? "")}`)}`;
    });
    return flags.join(" ");
  },
  where: (header, value) => `--where ${shellWord(`${header}=${value}`)}`,
};
