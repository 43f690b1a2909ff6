/** The outputs that are written point by point, so that a sweep of any length needs no more memory than a short one. */

import type { Sweep } from "../../analysis/results.js";
import type { Plan } from "../../analysis/sweep/plan.js";
import type { PointOutput } from "../../jobs/sweep-tasks.js";
import type { TidyRows } from "../../report/document.js";
import { csvHeader, csvRows } from "../../report/formats/csv.js";
import { tidyLayout } from "../../report/shared/datasets.js";
import { leadColumns } from "../../report/sweep/point-tables.js";
import { extensionOf, isStreamable } from "../files/reports.js";
import { AtomicFile } from "../files/write-file.js";
import { print } from "../standard-streams.js";

type Conclusion = Omit<Sweep, "points">;

/** A format, as the text before, for and after the points. */
interface Encoding {
  readonly opening: string;
  point(output: PointOutput, written: number): string;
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

export class Streams {
  private readonly files: { file: AtomicFile; encoding: Encoding }[] = [];
  private printsJson = false;
  private written = 0;

  async open(plan: Plan, { paths, files: inputs, rows, json }: Destinations): Promise<void> {
    for (const path of paths.filter(isStreamable)) {
      const encoding = extensionOf(path) === ".csv" ? csvEncoding(plan, rows) : JSON_ENCODING;
      this.files.push({ file: new AtomicFile(path, inputs), encoding });
    }
    this.printsJson = json;
    await this.write((encoding) => encoding.opening);
  }

  async add(output: PointOutput): Promise<void> {
    await this.write((encoding) => encoding.point(output, this.written));
    this.written++;
  }

  async commit(conclusion: Conclusion): Promise<void> {
    await this.write((encoding) => encoding.closing(conclusion, this.written));
    for (const { file } of this.files) file.commit();
  }

  discard(): void {
    for (const { file } of this.files) file.discard();
  }

  private async write(textFor: (encoding: Encoding) => string): Promise<void> {
    for (const { file, encoding } of this.files) file.write(textFor(encoding));
    if (this.printsJson) await print(textFor(JSON_ENCODING));
  }
}
