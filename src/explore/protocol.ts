/** What the page and its worker say to each other. All of it is plain data. */

import type { Mapping } from "../input/headers/match-columns.js";
import type { LoadOptions } from "../input/load-model.js";
import type { Status } from "../model/solution.js";

export interface HeldFile {
  /** With no folder. */
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** The firms table, as text. */
export interface Sheet {
  readonly headers: readonly string[];
  readonly rows: readonly (readonly string[])[];
  readonly delimiter: string;
  /** It is kept through edits, or one cell could change the meaning of the rest. */
  readonly decimal?: LoadOptions["decimal"];
}

/** The files, and what the analyst has done to them. The model follows from this alone. */
export interface Workspace {
  readonly files: readonly HeldFile[];
  /** A model file, or a table for which one is drafted. */
  readonly entry: string;
  /** As the command's flags gave them. */
  readonly options?: Pick<LoadOptions, "encoding" | "sheet" | "decimal" | "modelVersion">;
  /** The headers that the analyst has chosen for columns. */
  readonly mapping?: Mapping;
  readonly edited?: Sheet;
}

/** What the command puts in the page. Bytes are in base 64. */
export interface PageData {
  /** Whether the page opens its one model at once, rather than offering examples. */
  readonly opens: boolean;
  readonly models: readonly (Omit<Workspace, "files"> & {
    readonly title: string;
    readonly about: string;
    readonly files: readonly { name: string; bytes: string }[];
  })[];
}

/** A slider. Its change is its `prefix` and then its value, as in `A.capacity=` and `40`. */
export interface Slider {
  readonly prefix: string;
  readonly label: string;
  readonly unit?: string;
  /** It may be unlimited. */
  readonly start: number;
  readonly min: number;
  readonly max: number;
  readonly step: number;
}

/** A firm, a plant or a link, and its sliders. */
export interface SliderSet {
  readonly name: string;
  readonly group: string;
  readonly sliders: readonly Slider[];
}

export interface Sliders {
  readonly demand: readonly Slider[];
  readonly policy: readonly Slider[];
  /** The firms, and then each plant or product of those that have several. */
  readonly firmsAndRows: readonly SliderSet[];
  readonly links: readonly SliderSet[];
  readonly firms: readonly string[];
}

/** In the command's words, with its row and column in the sheet if it has them. */
export interface Problem {
  readonly text: string;
  readonly row?: number;
  readonly column?: number;
}

export interface Opened {
  readonly title: string;
  readonly problems: readonly Problem[];
  readonly notes: readonly string[];
  /** Of an observed market: its game and what is assumed of demand, as a sentence. */
  readonly assumed?: string;
  /** Whether the model rests on guesses, which the notes list. */
  readonly isGuessed?: boolean;
  /** Whether it names a file that has not been dropped. */
  readonly lacksFile?: boolean;
  /** With the column that each header was taken for, and those that it could be. */
  readonly sheet?: Sheet & {
    readonly file: string;
    readonly readAs: readonly (string | null)[];
    readonly choices: readonly string[];
  };
  readonly sliders?: Sliders;
}

export type Tab = "result" | "changes" | "sweep" | "data";

export interface Settings {
  readonly set: readonly string[];
  readonly merge: readonly string[];
  readonly tab: Tab;
  /** What the sweep varies, as `--vary` takes it. */
  readonly axis?: string;
  /** Of charts, in pixels. */
  readonly width: number;
}

export interface Card {
  readonly label: string;
  readonly value: string;
  readonly unit?: string;
  /** From the starting point. */
  readonly change?: string;
}

export interface View {
  readonly problems: readonly Problem[];
  readonly status?: Status;
  readonly finding: readonly string[];
  readonly cards: readonly Card[];
  /** The tab's sections, as a report has them. */
  readonly html: string;
  readonly command: string;
}

export interface Verbs {
  open: { ask: Workspace; answer: Opened };
  view: { ask: Settings; answer: View };
  /** A report, by its extension; or `.zip`, for the model. */
  download: { ask: Settings & { readonly extension: string }; answer: HeldFile };
}

export type Request = { [Verb in keyof Verbs]: { readonly verb: Verb; readonly ask: Verbs[Verb]["ask"] } }[keyof Verbs];

export interface Progress {
  readonly text: string;
  /** From 0 to 1, where the end is known. */
  readonly part?: number;
}

export type Message =
  { readonly progress: Progress } | { readonly answer: Verbs[keyof Verbs]["answer"] } | { readonly failure: string };
