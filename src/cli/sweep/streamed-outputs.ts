/** The outputs that are written point by point, so that a sweep of any length needs no more memory than a short one. */

import type { Sweep } from "../../analysis/results.js";
import type { Conclusion } from "../../analysis/sweep/loop.js";
import type { Plan } from "../../analysis/sweep/plan.js";
import type { ReportedPoint } from "../../jobs/sweep-tasks.js";
import type { TidyRows } from "../../report/document.js";
import { csvHeader, csvRows } from "../../report/formats/csv.js";
import { tidyLayout } from "../../report/shared/datasets.js";
import { leadColumns } from "../../report/sweep/point-tables.js";
import { extensionOf, isStreamable } from "../files/reports.js";
import { AtomicFile } from "../files/write-file.js";
import { print } from "../standard-streams.js";

/** A format, as the text before, for and after the points. */
interface Encoding {
  readonly opening: string;
  point(point: ReportedPoint, written: number): string;
  closing(conclusion: Conclusion, written: number): string;
}

const JSON_ENCODING: Encoding = {
  opening: '{\n  "points": [',
  point: ({ json }, written) => `${written > 0 ? "," : ""}\n    ${json}`,
  closing: (conclusion) => `\n  ],${JSON.stringify(conclusion, null, 2).slice(1)}\n`,
};

function csvEncoding(plan: Plan, rows: TidyRows): Encoding {
  const columns = [...leadColumns(plan), ...tidyLayout(plan.market, rows).columns];
  return {
    opening: csvHeader(columns),
    point: ({ csv }) => csv,
    closing(_, written) {
      const mark: Record<string, string> = {
        label: `stopped after ${written} of ${plan.size} points`,
        status: "partial",
      };
      return written < plan.size ? csvRows({ shared: [], rows: [columns.map(({ key }) => mark[key] ?? null)] }) : "";
    },
  };
}

export interface Destinations {
  readonly paths: readonly string[];
  /** The input files, which are never written over. */
  readonly files: readonly string[];
  readonly rows: TidyRows;
  /** Whether JSON goes to standard output. */
  readonly json: boolean;
}

export class StreamedOutputs {
  private readonly files: { file: AtomicFile; encoding: Encoding }[] = [];
  private printsJson = false;
  /** JSON that waits to be printed. */
  private pending = "";
  private written = 0;

  async open(plan: Plan, { paths, files: inputs, rows, json }: Destinations): Promise<void> {
    for (const path of paths.filter(isStreamable)) {
      const encoding = extensionOf(path) === ".csv" ? csvEncoding(plan, rows) : JSON_ENCODING;
      this.files.push({ file: new AtomicFile(path, inputs), encoding });
    }
    this.printsJson = json;
    this.write((encoding) => encoding.opening);
    await this.printPending();
  }

  add(point: ReportedPoint): void {
    this.write((encoding) => encoding.point(point, this.written));
    this.written++;
  }

  /** Waits for a slow reader. */
  async printPending(): Promise<void> {
    const text = this.pending;
    this.pending = "";
    if (text !== "") await print(text);
  }

  async commit({ points: _written, ...conclusion }: Sweep): Promise<void> {
    this.write((encoding) => encoding.closing(conclusion, this.written));
    await this.printPending();
    for (const { file } of this.files) file.commit();
  }

  discard(): void {
    for (const { file } of this.files) file.discard();
  }

  private write(textFor: (encoding: Encoding) => string): void {
    for (const { file, encoding } of this.files) file.write(textFor(encoding));
    if (this.printsJson) this.pending += textFor(JSON_ENCODING);
  }
}
