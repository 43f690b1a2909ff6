/** A workbook as a ZIP archive: unpacks its XML parts, checks them and walks through them. */

import crc32 from "crc-32";
import { strFromU8, unzipSync } from "fflate";
import { Parser } from "htmlparser2";
import { InputError } from "../../../model/errors/input-error.js";
import { LIMITS } from "../../../model/size-limits.js";
import { sum } from "../../../numeric/vectors.js";
import { markedEncoding } from "../../encoding.js";
import { type OpenedFile, refuseIfLarger } from "../../files.js";

export type Attributes = Readonly<Partial<Record<string, string>>>;

/** Element names come without their namespace prefix. */
interface XmlVisitor {
  open?(name: string, attributes: Attributes): void;
  /** `text` is what stood between the last tag and this one. */
  close?(name: string, text: string): void;
}

const OTHER_KINDS: readonly (readonly [part: RegExp, kind: string])[] = [
  [/^content\.xml$/, "an OpenDocument file (ODS)"],
  [/(^|\/)workbook\.bin$/i, "a binary workbook (XLSB)"],
  [/^Index\/.*\.iwa$/, "an Apple Numbers file"],
  [/^word\//, "a Word document"],
];

/** A ZIP file ends in a directory of its parts, and then a record of where that starts. These are offsets in each. */
const END = { signature: 0x06054b50, start: 16, length: 22 };
const ENTRY = { signature: 0x02014b50, checksum: 16, lengths: [28, 30, 32], name: 46 };

/** By the name of each part. Empty if the directory cannot be found. */
function checksumsIn(bytes: Uint8Array): Map<string, number> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const checksums = new Map<string, number>();
  let end = bytes.length - END.length;
  while (end >= 0 && view.getUint32(end, true) !== END.signature) end--;
  let at = end < 0 ? Infinity : view.getUint32(end + END.start, true);
  while (at + ENTRY.name < end && view.getUint32(at, true) === ENTRY.signature) {
    const lengths = ENTRY.lengths.map((offset) => view.getUint16(at + offset, true));
    const name = strFromU8(bytes.subarray(at + ENTRY.name, at + ENTRY.name + lengths[0]));
    checksums.set(name, view.getInt32(at + ENTRY.checksum, true));
    at += ENTRY.name + sum(lengths);
  }
  return checksums;
}

export class Archive {
  readonly file: string;
  readonly #bytes: Uint8Array;
  readonly #checksums: ReadonlyMap<string, number>;
  #unpacked = 0;

  constructor({ file, bytes }: OpenedFile) {
    this.file = file;
    this.#bytes = bytes;
    this.#checksums = checksumsIn(bytes);
  }

  /** Walks through a part. False if the archive has no such part. */
  visit(path: string, visitor: XmlVisitor, shownAs = this.file): boolean {
    const part = this.#unpack(path, shownAs);
    if (!part) return false;
    let text = "";
    let hasEnded = false;
    const parser = new Parser(
      {
        onopentag: (name, attributes) => {
          text = "";
          visitor.open?.(localName(name), attributes);
        },
        ontext: (more) => {
          text += more;
        },
        onclosetag: (name) => {
          // An element still open at the end means that the part was cut short.
          if (hasEnded) throw this.damaged();
          visitor.close?.(localName(name), text);
        },
      },
      { xmlMode: true },
    );
    parser.write(new TextDecoder(markedEncoding(part)).decode(part));
    hasEnded = true;
    parser.end();
    return true;
  }

  /** Says what the file is instead, if its parts show that. */
  damaged(): InputError {
    const names = [...this.#checksums.keys()];
    const other = OTHER_KINDS.find(([part]) => names.some((name) => part.test(name)))?.[1];
    const cause = other ? `This is ${other}, not an XLSX workbook.` : "This is not an XLSX workbook, or it is damaged.";
    return new InputError({
      file: this.file,
      cause,
      remedy: "Open it in a spreadsheet program, and save it as XLSX or CSV.",
    });
  }

  /** A part is unpacked into a buffer of its declared size, so a false declaration takes no more memory. */
  #unpack(path: string, shownAs: string): Uint8Array | undefined {
    const filter = ({ name, originalSize }: { name: string; originalSize: number }): boolean => {
      if (name.replaceAll("\\", "/").toLowerCase() !== path.toLowerCase()) return false;
      this.#unpacked += originalSize;
      refuseIfLarger(shownAs, this.#unpacked, LIMITS.tableBytes, "bytes once unpacked");
      return true;
    };
    try {
      const [name, part] = Object.entries(unzipSync(this.#bytes, { filter })).at(0) ?? [];
      // The library does not check this, and a changed digit would unpack as well as the right one.
      const expected = this.#checksums.get(name ?? "");
      if (!part || expected === undefined || crc32.buf(part) === expected) return part;
      const cause = `The file is damaged: ${name} does not match its checksum.`;
      throw new InputError({ file: this.file, cause, remedy: "Copy or save it afresh." });
    } catch (error) {
      throw error instanceof InputError ? error : this.damaged();
    }
  }
}

function localName(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}
