/** Bytes to text. */
import { InputError } from "../model/input-error.js";
import { quote } from "../model/problems.js";
import type { OpenedFile, Reading } from "./reading.js";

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

/** The file's text, with `\n` for every line end. A byte-order mark overrules `encoding`. */
export function decodeText({ file, bytes }: OpenedFile, encoding: string | undefined, reading: Reading): string {
  const known = markedEncoding(bytes) ?? encoding;
  let text = decodeAs(known ?? "utf-8", file, bytes);
  if (text === undefined && known === undefined) {
    text = decodeAs("windows-1252", file, bytes);
    const advice = "If names look wrong, give --encoding.";
    reading.note("guessed-encoding", file, `not UTF-8, so read as Windows-1252. ${advice}`);
  }
  if (text === undefined) {
    const remedy = "Give the right --encoding, or save the file as UTF-8.";
    throw new InputError({ file, cause: `The file is not valid ${known}.`, remedy });
  }
  // Files joined end to end keep their marks, and old DOS programs end theirs with Ctrl-Z.
  text = text
    .replaceAll("\uFEFF", "")
    .replaceAll("\x1A", "")
    .replace(/\r\r?\n?|[\u0085\u2028\u2029]/g, "\n");
  if (!text.includes("\0")) return text;
  throw new InputError({ file, cause: "This is not a text file.", remedy: "Save it as CSV (UTF-8) or XLSX." });
}

/** From the byte-order mark, or from the zero bytes that UTF-16 puts beside each Latin letter. */
export function markedEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString("hex", 0, 4);
  if (start.startsWith("efbbbf")) return "utf-8";
  if (start.startsWith("fffe") || /^(?!00)..00(?!00)..00/.test(start)) return "utf-16le";
  if (start.startsWith("feff") || /^00(?!00)..00(?!00)/.test(start)) return "utf-16be";
  return undefined;
}

function decodeAs(encoding: string, file: string, bytes: Buffer): string | undefined {
  const decoder = decoderFor(encoding, file);
  try {
    // Without `stream`, Node 20 takes Windows-1252 for Latin-1, and loses the euro sign.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

function decoderFor(encoding: string, file: string): TextDecoder {
  try {
    return new TextDecoder(ALIASES.get(encoding.toLowerCase()) ?? encoding, { fatal: true });
  } catch {
    const remedy = "Use a name such as utf-8, utf-16le, windows-1250, shift_jis or gbk.";
    throw new InputError({ file, cause: `The encoding ${quote(encoding)} is unknown.`, remedy });
  }
}
