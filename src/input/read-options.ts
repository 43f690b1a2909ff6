/** What a user can say of a file that the file does not reveal: its encoding, sheet and decimal mark. */

export type Decimal = "point" | "comma";

export interface ReadOptions {
  /** Of text that has no byte-order mark. Default: UTF-8 if it is valid, otherwise Windows-1252. */
  readonly encoding?: string;
  /** A workbook's sheet, by name or by position from 1. Default: the only one that holds such a table. */
  readonly sheet?: string;
  /** Default: whichever the table's numbers show. */
  readonly decimal?: Decimal;
}

/** A table's path, with the settings for that table. */
export interface TableSource extends ReadOptions {
  readonly file: string;
}

/** As a model or scenario file names a table. */
export type TableReference = string | TableSource;
