/** The XML parts inside a workbook. */
import { unzipSync } from "fflate";
import { Parser } from "htmlparser2";
import { InputError } from "../../model/input-error.js";
import { LIMITS } from "../../model/limits.js";
import { type OpenedFile, refuseIfLarger } from "../reading.js";

export type Attributes = Readonly<Partial<Record<string, string>>>;

/** Element names come without their namespace prefix. */
interface XmlVisitor {
  open?(name: string, attributes: Attributes): void;
  /** `text` is what stood between the last tag and this one. */
  close?(name: string, text: string): void;
}

export class Archive {
  readonly file: string;
  readonly #bytes: Uint8Array;
  #unpacked = 0;

  constructor({ file, bytes }: OpenedFile) {
    this.file = file;
    this.#bytes = bytes;
  }

  /** Walks through a part. False if the archive has no such part. */
  visit(path: string, visitor: XmlVisitor): boolean {
    const part = this.#unpack(path);
    if (!part) return false;
    let text = "";
    let hasEnded = false;
    const parser = new Parser(
      {
        onopentag: (name, attributes) => {
          text = "";
          visitor.open?.(localName(name), attributes);
        },
        ontext: (more) => (text += more),
        onclosetag: (name) => {
          // An element still open at the end means that the part was cut short.
          if (hasEnded) throw this.damaged();
          visitor.close?.(localName(name), text);
        },
      },
      { xmlMode: true },
    );
    parser.write(new TextDecoder().decode(part));
    hasEnded = true;
    parser.end();
    return true;
  }

  damaged(): InputError {
    const remedy = "Open it in a spreadsheet program, and save it as XLSX or CSV.";
    return new InputError({ file: this.file, cause: "This is not an XLSX workbook, or it is damaged.", remedy });
  }

  /** A part is unpacked into a buffer of its declared size, so a false declaration takes no more memory. */
  #unpack(path: string): Uint8Array | undefined {
    const filter = ({ name, originalSize }: { name: string; originalSize: number }): boolean => {
      if (name.replaceAll("\\", "/").toLowerCase() !== path.toLowerCase()) return false;
      this.#unpacked += originalSize;
      refuseIfLarger(this.file, this.#unpacked, LIMITS.tableBytes, "bytes once unpacked");
      return true;
    };
    try {
      return Object.values(unzipSync(this.#bytes, { filter })).at(0);
    } catch (error) {
      throw error instanceof InputError ? error : this.damaged();
    }
  }
}

function localName(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}
