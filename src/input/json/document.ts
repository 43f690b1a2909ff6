/** A model or scenario file: JSON that knows the line of each key. */

import {
  findNodeAtLocation,
  getNodeValue,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from "jsonc-parser";
import { InputError, type InputProblem } from "../../model/errors/input-error.js";
import { Problems, quote } from "../../model/errors/problems.js";
import { LIMITS } from "../../model/size-limits.js";
import { asUtf8, decodeText, markedEncoding } from "../encoding.js";
import { type Files, type OpenedFile, refuseIfLarger } from "../files.js";
import type { LoadContext } from "../load-context.js";
import type { TableSource } from "../read-options.js";

const DEEPEST = 64;
const BACKSLASH_REMEDY = "Write a path with / or \\\\ between its parts.";

/** Whether a file is JSON shows within so many bytes. */
const OPENING_BYTES = 1024;

/** The file as JSON, or `undefined` if it is a table. */
export function asDocument(opened: OpenedFile, context: LoadContext): Document | undefined {
  const start = new TextDecoder(markedEncoding(opened.bytes)).decode(opened.bytes.subarray(0, OPENING_BYTES));
  if (!/\.jsonc?$/i.test(opened.file) && !start.trimStart().startsWith("{")) return undefined;
  return new Document(opened, context);
}

export function isScenario({ value }: Document): boolean {
  return !("game" in value || "firms" in value) && ["model", "vary", "cases"].some((key) => key in value);
}

export class Document {
  readonly file: string;
  readonly value: Readonly<Record<string, unknown>>;
  readonly text: string;
  readonly #root: Node;
  readonly #source: Files;

  /** Comments and trailing commas are accepted: these files are typed by hand. */
  constructor(opened: OpenedFile, context: LoadContext) {
    this.file = opened.file;
    this.#source = context.source;
    refuseIfLarger(this.file, opened.bytes.length, LIMITS.documentBytes);
    this.text = decodeText(opened, context, asUtf8(opened.bytes) === undefined ? undefined : "utf-8");
    this.#root = this.#parse();
    const problems = new Problems();
    this.#checkRepeatedKeys(this.#root, problems, 0);
    problems.throwIfAny();
    this.value = structuredClone(getNodeValue(this.#root));
  }

  /** Adds this file to a problem, with the line of the key that its `column` names, such as `constraints[0].max`. */
  locate(problem: InputProblem): InputProblem {
    const path = (problem.column?.match(/[^.[\]]+/g) ?? []).map((key) => (/^\d+$/.test(key) ? Number(key) : key));
    let node: Node | undefined;
    for (let depth = path.length; depth > 0 && !node; depth--)
      node = findNodeAtLocation(this.#root, path.slice(0, depth));
    return { ...problem, file: this.file, line: node && this.#lineAt(node.offset) };
  }

  /** A path written in this file, perhaps on Windows. */
  resolve(path: string): string {
    if (/\p{Cc}/u.test(path)) {
      const line = this.text.split("\n").findIndex((each) => each.includes(JSON.stringify(path))) + 1;
      const cause = `In JSON a backslash starts a special character, so ${JSON.stringify(path)} is not the path that it seems.`;
      throw new InputError({ file: this.file, line: line || undefined, cause, remedy: BACKSLASH_REMEDY });
    }
    return this.#source.resolve(path.replaceAll("\\", "/"), this.file);
  }

  tableAt(reference: string | TableSource): TableSource {
    const source = typeof reference === "string" ? { file: reference } : reference;
    return { ...source, file: this.resolve(source.file) };
  }

  #parse(): Node {
    const errors: ParseError[] = [];
    let root: Node | undefined;
    try {
      root = parseTree(this.text, errors, { allowTrailingComma: true });
    } catch (error) {
      throw error instanceof RangeError ? this.#tooDeep() : error;
    }
    // Later syntax errors are mostly echoes of the first.
    if (errors.length > 0) throw new InputError(this.#syntaxProblem(errors[0]));
    if (root?.type === "object") return root;
    throw new InputError({ file: this.file, cause: "The file holds no JSON object.", remedy: "Put its keys in { }." });
  }

  #syntaxProblem({ error, offset, length }: ParseError): InputProblem {
    const found = this.text.slice(offset, offset + length);
    const mistake = printParseErrorCode(error)
      .replace(/\B[A-Z]/g, " $&")
      .toLowerCase();
    const cause = `This is not valid JSON: ${mistake} at ${found ? quote(found) : "the end of the file"}.`;
    return { file: this.file, line: this.#lineAt(offset), cause, remedy: syntaxRemedy(found) };
  }

  /** JSON lets the last of two equal keys win in silence. */
  #checkRepeatedKeys(node: Node, problems: Problems, depth: number): void {
    if (depth > DEEPEST) throw this.#tooDeep();
    const seen = new Set<string>();
    for (const child of node.children ?? []) {
      const key = node.type === "object" ? String(child.children?.[0].value) : undefined;
      if (key !== undefined && seen.has(key)) {
        const cause = `The key ${quote(key)} is given twice.`;
        problems.add({ file: this.file, line: this.#lineAt(child.offset), cause, remedy: "Keep one." });
      }
      if (key !== undefined) seen.add(key);
      this.#checkRepeatedKeys(child, problems, depth + 1);
    }
  }

  #tooDeep(): InputError {
    return new InputError({
      file: this.file,
      cause: "Its brackets nest too deeply.",
      remedy: "Check that they close.",
    });
  }

  #lineAt(offset: number): number {
    return this.text.slice(0, offset).split("\n").length;
  }
}

function syntaxRemedy(found: string): string {
  if (found.includes("\\")) return `A backslash starts a special character there. ${BACKSLASH_REMEDY}`;
  if (/^['“”„‘’\p{L}]/u.test(found))
    return 'Put keys and text in straight double quotes ("), and leave out an unlimited bound.';
  return "Look just before it for a missing comma, quote or bracket. Numbers take a decimal point and no separators.";
}
