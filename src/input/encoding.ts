/** Bytes to text: finds the character encoding, or guesses it and says so. */

import { InputError } from "../model/errors/input-error.js";
import { quote } from "../model/errors/problems.js";
import { hasNoteCode } from "../model/notes.js";
import type { OpenedFile } from "./files.js";
import type { LoadContext } from "./load-context.js";

/** Names in use on Windows and in Python that the Encoding Standard lacks. */
const ALIASES = new Map([
  ["ansi", "windows-1252"],
  ["latin-1", "windows-1252"],
  ["utf-8-sig", "utf-8"],
  ["utf16", "utf-16le"],
  ["utf16le", "utf-16le"],
  ["cp932", "shift_jis"],
  ["cp936", "gbk"],
  ["cp949", "euc-kr"],
  ["cp950", "big5"],
  ["macroman", "macintosh"],
  ["mac-roman", "macintosh"],
]);

const WESTERN = new TextDecoder("windows-1252");

/** Bytes that Windows-1252 lacks, or more accented letters in a row than any of its languages has. */
const NOT_WESTERN = /[\x81\x8D\x8F\x90\x9D]|[\xA1-\xFF]{4}/;

const STRICT_UTF8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** A function takes only so many arguments. */
const BYTES_PER_CALL = 8192;

/** `undefined` if the bytes are not UTF-8. */
export function asUtf8(bytes: Uint8Array): string | undefined {
  try {
    return STRICT_UTF8.decode(bytes);
  } catch {
    return undefined;
  }
}

/** One character for each byte, so that patterns can be matched before the encoding is known. */
export function rawText(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += BYTES_PER_CALL)
    text += String.fromCharCode(...bytes.subarray(at, at + BYTES_PER_CALL));
  return text;
}

/** The file's text, with `\n` for every line end. A byte-order mark overrules any encoding, and the file's `own` that of the whole load. */
export function decodeText(opened: OpenedFile, context: LoadContext, own?: string): string {
  const { file, bytes } = opened;
  const known = markedEncoding(bytes) ?? own ?? encodingOfAll(opened, context);
  const decoded =
    known === undefined ? (asUtf8(bytes) ?? decodeAsWestern(opened, context)) : decodeAs(known, file, bytes);
  // Files joined end to end keep their marks, and old DOS programs end theirs with Ctrl-Z.
  const text = decoded
    .replaceAll("\uFEFF", "")
    .replaceAll("\x1A", "")
    .replace(/\r\r\n|\r\n?|[\u0085\u2028\u2029]/g, "\n");
  if (!text.includes("\0")) return text;
  const cause = "This is not plain text: it holds NUL characters.";
  throw new InputError({ file, cause, remedy: "Save it as CSV (UTF-8) or XLSX." });
}

/** `--encoding` is given for one file and reaches all. Text in another encoding is hardly ever valid UTF-8 as well. */
function encodingOfAll({ file, bytes }: OpenedFile, context: LoadContext): string | undefined {
  const { encoding } = context.options;
  if (encoding === undefined || decoderFor(encoding, file).encoding.startsWith("utf")) return encoding;
  const text = asUtf8(bytes);
  if (text === undefined || text.length === bytes.length) return encoding;
  context.note("kept-utf-8", file, `valid UTF-8, so not read as ${encoding}.`);
  return "utf-8";
}

/** Runs a load. If it fails after an encoding was guessed, the guess is named, since wrong letters match nothing. */
export async function withEncodingHints<Result>(context: LoadContext, load: () => Promise<Result>): Promise<Result> {
  try {
    return await load();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const isGarbled = /\P{ASCII}|not valid JSON/u.test(error.message);
    const guesses = context.notes
      .filter((note) => isGarbled && hasNoteCode(note, "guessed-encoding"))
      .map(({ file }) => ({
        file,
        cause: "The file is not UTF-8, and was read as Windows-1252. If its encoding is another, that is the cause.",
        remedy: "Save it as UTF-8, or give --encoding.",
      }));
    throw new InputError([...error.problems, ...guesses]);
  }
}

/** From the byte-order mark, or from the zero bytes that UTF-16 puts beside each Latin letter. */
export function markedEncoding(bytes: Uint8Array): string | undefined {
  const start = Array.from(bytes.subarray(0, 4), (byte) => byte.toString(16).padStart(2, "0")).join("");
  if (start.startsWith("efbbbf")) return "utf-8";
  if (start.startsWith("fffe") || /^(?!00)..00(?!00)..00/.test(start)) return "utf-16le";
  if (start.startsWith("feff") || /^00(?!00)..00(?!00)/.test(start)) return "utf-16be";
  return undefined;
}

/** Windows-1252, except for stretches that are valid UTF-8: a file edited in two programs holds both. */
function decodeAsWestern({ file, bytes }: OpenedFile, context: LoadContext): string {
  const raw = rawText(bytes);
  const text = raw.replace(/[\x80-\xFF]+/g, (stretch: string, offset: number) => {
    const own = bytes.subarray(offset, offset + stretch.length);
    const valid = asUtf8(own);
    if (valid !== undefined) return valid;
    if (!NOT_WESTERN.test(stretch) || bytes.includes(0)) return decodeWith(WESTERN, own);
    const line = raw.slice(0, offset).split(/\r\n?|\n/).length;
    const remedy = "Give --encoding, such as windows-1251, shift_jis, gbk or euc-kr, or save the file as UTF-8.";
    throw new InputError({ file, line, cause: "The text is neither UTF-8 nor Western European.", remedy });
  });
  context.note("guessed-encoding", file, "not UTF-8, so read as Windows-1252. If names look wrong, give --encoding.");
  return text;
}

function decodeAs(encoding: string, file: string, bytes: Uint8Array): string {
  const decoder = decoderFor(encoding, file);
  try {
    return decodeWith(decoder, bytes);
  } catch {
    const remedy = "Give the right --encoding, or save the file as UTF-8.";
    throw new InputError({ file, cause: `The file is not valid ${encoding}.`, remedy });
  }
}

/** Without `stream`, Node 20 takes Windows-1252 for Latin-1, and loses the euro sign. */
function decodeWith(decoder: TextDecoder, bytes: Uint8Array): string {
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

function decoderFor(encoding: string, file: string): TextDecoder {
  try {
    return new TextDecoder(ALIASES.get(encoding.toLowerCase()) ?? encoding, { fatal: true });
  } catch {
    const remedy = "Use a name such as utf-8, utf-16le, windows-1250, shift_jis or gbk.";
    throw new InputError({ file, cause: `The encoding ${quote(encoding)} is unknown.`, remedy });
  }
}
