/** A sweep with draws tells of their spread, in place of its points. */

import type { Uncertain } from "../../../analysis/draws/distributions.js";
import { headlineOf } from "../../../analysis/draws/tally.js";
import type {
  Band,
  DrawCounts,
  Driver,
  Percentiles,
  Spread,
  Uncertainty,
} from "../../../analysis/draws/uncertainty.js";
import { holdsOnBothSides } from "../../../analysis/sweep/merger.js";
import { formatCount, formatNumber } from "../../../words/numbers.js";
import { allOf, counted, uncapitalised } from "../../../words/phrases.js";
import type { Depth, Report, Section } from "../../document.js";
import { note, present, section } from "../../document.js";
import { priceNoun, titleOf } from "../../shared/verdict.js";
import type { SubjectOf } from "../../subject.js";
import type { Cell, Dataset, Field } from "../../table.js";
import { datasetOf, headerWithUnit, tabulate } from "../../table.js";
import { afterOnlySentence } from "../merger.js";
import { driversChart, fanChart, histogramChart } from "./charts.js";
import type { Shown } from "./measures.js";
import { axisOf, shareOf, shownOf, shownValue } from "./measures.js";

type Swept = SubjectOf<"sweep">;

const STATISTICS = { mean: "Mean", p5: "5%", p25: "25%", p50: "Median", p75: "75%", p95: "95%" };

const FATE_WORDS: Readonly<Record<Exclude<keyof DrawCounts, "all">, string>> = {
  unique: "A unique equilibrium",
  multiple: "Several equilibria, all listed",
  unproven: "Equilibria, without full proof",
  none: "No equilibrium",
  infeasible: "Infeasible",
  undecided: "Undecided",
  invalid: "Invalid",
};

const RANGE_MEANING =
  "Where a draw has several equilibria, the lower percentiles take its lowest and the upper its highest, so the band holds whichever is played. The mean and the median run from the one to the other.";

/** The mean and the median are ranges, where draws have several equilibria. */
function statisticText(shown: Shown, spread: Spread, key: keyof Percentiles): string {
  const ends = key === "mean" || key === "p50" ? [spread.lowest, spread.highest] : [spread];
  return [...new Set(ends.map((each) => shownValue(shown, each[key])))].join(" to ");
}

function statisticFields<Item>(read: (item: Item) => [Shown, Spread | undefined]): Field<Item>[] {
  return Object.entries(STATISTICS).map(([key, header]) => ({
    key,
    header,
    style: "figure",
    read(item) {
      const [shown, spread] = read(item);
      return spread ? statisticText(shown, spread, key as keyof Percentiles) : null;
    },
  }));
}

function findingOf({ plan, result }: Swept, headline: Shown | undefined): string[] {
  const { spread, counts, drivers, bands } = result as Uncertainty;
  const partial =
    result.partial &&
    `Partial result: the sweep was stopped after ${formatCount(counts.all)} of its ${counted(plan.size, "draw")}.`;
  const leftOut = result.warnings.map(({ message }) => message);
  if (!headline) return present([partial, "No draw has a result to show.", ...leftOut]);
  const unit = headline.unit ? ` ${headline.unit}` : "";
  const range = ({ p5, p95 }: Spread): string =>
    shownValue(headline, p5) === shownValue(headline, p95)
      ? `${shownValue(headline, p5)}${unit}`
      : `between ${shownValue(headline, p5)} and ${shownValue(headline, p95)}${unit}`;
  const subject = plan.merger
    ? `the merger of ${allOf(plan.merger.members)} changes prices by`
    : `the ${priceNoun(plan.market)} is`;
  const whole = spread[headline.key]!;
  const ends = bands
    .filter((band) => band.spread[headline.key])
    .filter((_, k, { length }) => k === 0 || k === length - 1);
  const [strongest] = drivers;
  return present([
    present([
      partial,
      ends.length > 0
        ? `In nine draws of ten ${subject} ${ends.map((band) => `${range(band.spread[headline.key]!)} at ${band.label}`).join(", and ")}.`
        : `In nine draws of ten ${subject} ${range(whole)}. The median is ${statisticText(headline, whole, "p50")} and the mean ${statisticText(headline, whole, "mean")}.`,
    ]).join(" "),
    strongest.share === 0
      ? "No drawn input moves it by more than chance would."
      : drivers.length > 1 &&
        `${strongest.target} matters most: by itself it explains ${formatNumber(shareOf(strongest), "percent")} of the variance.`,
    counts.unique === counts.all &&
      `${counts.all === 1 ? "The one draw" : `Each of the ${counted(counts.all, "draw")}`} has a unique equilibrium.`,
    counts.multiple > 0 &&
      `${counted(counts.multiple, "draw has", "draws have")} several equilibria, whose lowest and highest are both carried through.`,
    counts.unproven > 0 &&
      `For ${counted(counts.unproven, "draw")} the list of equilibria is not proven, so the range could be wider.`,
    ...leftOut,
  ]);
}

function sectionsOf(
  { plan, result }: Swept,
  shown: readonly Shown[],
  headline: Shown | undefined,
  depth: Depth,
): Section[] {
  const uncertainty = result as Uncertainty;
  const { spread, counts, drivers, bands } = uncertainty;
  const fates = Object.entries(FATE_WORDS)
    .map(([fate, words]) => ({ words, count: counts[fate as keyof DrawCounts] }))
    .filter(({ count }) => count > 0);
  const tally = section(
    "How the draws ended",
    counts.unique < counts.all &&
      tabulate("outcomes", fates, [
        { key: "outcome", header: "Outcome", read: ({ words }) => words },
        { key: "draws", header: "Draws", style: "count", read: ({ count }) => count },
      ]),
  );
  if (!headline) return tally;
  const ranges = counts.multiple + counts.unproven > 0 && note(RANGE_MEANING);
  const lacking = (all: number, own: Spread | undefined): number | null => all - (own?.count ?? 0) || null;
  const fans =
    depth === "glance"
      ? [headline]
      : shown.filter(({ key }) => key === headline.key || /^(totalOutput|welfare(Change)?)$/.test(key));
  const overall =
    bands.length > 1
      ? section(
          axisOf(headline).title.replace(" (%)", ""),
          tabulate(
            "points",
            bands,
            [
              { key: "label", header: "Point", read: ({ label }) => label },
              ...statisticFields((band: Band) => [headline, band.spread[headline.key]]),
              {
                key: "left_out",
                header: "Draws without it",
                style: "count",
                read: (band) => lacking(band.counts.all, band.spread[headline.key]),
              },
            ],
            "spread",
          ),
          ranges,
          ...fans.map((each) => fanChart(plan, each, bands)),
        )
      : section(
          "Over the draws",
          tabulate("measures", shown, [
            { key: "measure", header: "Measure", read: headerWithUnit },
            ...statisticFields((each: Shown) => [each, spread[each.key]]),
            {
              key: "left_out",
              header: "Draws without it",
              style: "count",
              read: ({ key }) => lacking(counts.all, spread[key]),
            },
          ]),
          ranges,
          Boolean(plan.merger) && note("Changes are after the merger less before it, and levels are after it."),
          histogramChart(headline, uncertainty),
        );
  const driverFields: Field<Driver>[] = [
    { key: "target", header: "Input", read: ({ target }) => target },
    {
      key: "share",
      header: "Share of variance",
      style: "percent",
      read: shareOf,
    },
    ...(["low", "high"] as const).map(
      (end): Field<Driver> => ({
        key: end,
        header: `Input ${end}`,
        unit: headline.unit,
        style: "figure",
        read: (driver) => shownValue(headline, driver[end]),
      }),
    ),
  ];
  const meaning = `The last two columns are the mean ${uncapitalised(headline.header)} with the input near each end of its range. What the shares leave over comes from inputs acting together.`;
  return [
    ...overall,
    ...section(
      "Drivers",
      tabulate("inputs", drivers, driverFields),
      note(meaning),
      depth === "full" && driversChart(drivers),
    ),
    ...tally,
  ];
}

function datasetsOf({ spread, counts, drivers, bands }: Uncertainty): Dataset[] {
  const entries = [{ label: "all", spread, counts }, ...bands].flatMap(({ label, ...band }) =>
    Object.entries(band.spread).map(([measure, own]) => ({ label, measure, all: band.counts.all, ...own })),
  );
  const plain = <Item extends object>(keys: readonly (keyof Item & string)[], texts: number): Field<Item>[] =>
    keys.map((key, k) => ({
      key,
      header: key,
      style: k < texts ? undefined : "figure",
      read: (item) => item[key] as Cell,
    }));
  return [
    datasetOf(
      "Spread",
      entries,
      plain(["label", "measure", "all", "count", "mean", "p5", "p25", "p50", "p75", "p95"], 2),
    ),
    datasetOf("Drivers", drivers, plain(["target", "share", "low", "high"], 1)),
  ];
}

export function withDraws(report: Report, swept: Swept): Report {
  const { plan, result } = swept;
  const { inputs, count, seed } = plan.sample!;
  const shown = shownOf(plan, result.spread!);
  const headline = shown.find(({ key }) => key === headlineOf(plan));
  const side = (input: Uncertain): string =>
    !plan.merger
      ? ""
      : holdsOnBothSides(plan.merger.base, input)
        ? ", on both sides of the merger"
        : ", after the merger only";

  return {
    ...report,
    title: swept.title ?? `${titleOf(plan.merger?.base ?? plan.market)}: under uncertainty`,
    variations: [
      ...(report.variations ?? []),
      ...inputs.map((input) => `Drawn: ${input.target}${input.operator}${input.text}${side(input)}.`),
      `${counted(count, "draw")}, stratified and independent between inputs, with seed ${seed}.`,
    ],
    finding: present([...findingOf(swept, headline), afterOnlySentence(plan)]),
    sections: (depth) => sectionsOf(swept, shown, headline, depth),
    sheets: () => [...datasetsOf(result as Uncertainty), ...report.sheets()],
  };
}
