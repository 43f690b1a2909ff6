/** The sections of a sweep with draws: the spread, what drives it, and how the draws ended. */

import type { DrawCounts, Driver, Percentiles, Spread } from "../../../analysis/draws/uncertainty.js";
import { uncapitalised } from "../../../words/phrases.js";
import type { Block, Depth, Section } from "../../document.js";
import { note, section } from "../../document.js";
import type { Field } from "../../table.js";
import { headerWithUnit, tabulate } from "../../table.js";
import { driversChart, fanChart, histogramChart } from "./charts.js";
import type { Drawn, Measure } from "./measures.js";
import { axisOf, shareOf, shownValue, statisticText } from "./measures.js";

const STATISTICS: readonly { readonly key: keyof Percentiles; readonly header: string }[] = [
  { key: "mean", header: "Mean" },
  { key: "p5", header: "5%" },
  { key: "p25", header: "25%" },
  { key: "p50", header: "Median" },
  { key: "p75", header: "75%" },
  { key: "p95", header: "95%" },
];

const ENDINGS: readonly { readonly key: keyof DrawCounts; readonly words: string }[] = [
  { key: "unique", words: "A unique equilibrium" },
  { key: "multiple", words: "Several equilibria, all listed" },
  { key: "unproven", words: "Equilibria, without full proof" },
  { key: "none", words: "No equilibrium" },
  { key: "infeasible", words: "Infeasible" },
  { key: "undecided", words: "Undecided" },
  { key: "invalid", words: "Invalid" },
];

/** A full report has a fan chart of each of these, besides the headline's. */
const FANNED: readonly Measure["key"][] = ["totalOutput", "welfare", "welfareChange"];

const RANGE_MEANING =
  "Where a draw has several equilibria, the lower percentiles take its lowest and the upper its highest, so the band holds whichever is played. The mean and the median run from the one to the other.";

/** One measure over some draws. */
interface SpreadRow {
  readonly label: string;
  readonly measure: Measure;
  readonly spread: Spread | undefined;
  /** Counting those that lack the measure. */
  readonly draws: number;
}

function spreadFields(key: string, header: string): Field<SpreadRow>[] {
  return [
    { key, header, read: ({ label }) => label },
    ...STATISTICS.map(
      (statistic): Field<SpreadRow> => ({
        ...statistic,
        style: "figure",
        read: ({ measure, spread }) => (spread ? statisticText(measure, spread, statistic.key) : null),
      }),
    ),
    {
      key: "left_out",
      header: "Draws without it",
      style: "count",
      read: ({ draws, spread }) => draws - (spread?.count ?? 0) || null,
    },
  ];
}

function rangeNote({ multiple, unproven }: DrawCounts): Block | null {
  return multiple + unproven > 0 ? note(RANGE_MEANING) : null;
}

/** Where something is varied as well: the headline's spread at each point. */
function bandsSection({ plan, measures, bands, counts }: Drawn, headline: Measure, depth: Depth): Section[] {
  const rows = bands.map((band) => ({
    label: band.label,
    measure: headline,
    spread: band.spread[headline.key],
    draws: band.counts.all,
  }));
  const fanned = measures.filter(({ key }) => key === headline.key || (depth === "full" && FANNED.includes(key)));
  return section(
    axisOf(headline).title.replace(" (%)", ""),
    tabulate("points", rows, spreadFields("label", "Point"), "spread"),
    rangeNote(counts),
    ...fanned.map((measure) => fanChart(plan, measure, bands)),
  );
}

/** Every measure's spread over all the draws. */
function overallSection(drawn: Drawn, headline: Measure): Section[] {
  const { plan, measures, spread, counts } = drawn;
  const rows = measures.map((measure) => ({
    label: headerWithUnit(measure),
    measure,
    spread: spread[measure.key],
    draws: counts.all,
  }));
  return section(
    "Over the draws",
    tabulate("measures", rows, spreadFields("measure", "Measure")),
    rangeNote(counts),
    Boolean(plan.merger) && note("Changes are after the merger less before it, and levels are after it."),
    histogramChart(headline, drawn),
  );
}

function driversSection(drivers: readonly Driver[], headline: Measure, depth: Depth): Section[] {
  const fields: Field<Driver>[] = [
    { key: "target", header: "Input", read: ({ target }) => target },
    { key: "share", header: "Share of variance", style: "percent", read: shareOf },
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
  return section(
    "Drivers",
    tabulate("inputs", drivers, fields),
    note(meaning),
    depth === "full" && driversChart(drivers),
  );
}

function endingsSection(counts: DrawCounts): Section[] {
  if (counts.unique === counts.all) return [];
  const endings = ENDINGS.filter(({ key }) => counts[key] > 0);
  return section(
    "How the draws ended",
    tabulate("outcomes", endings, [
      { key: "outcome", header: "Outcome", read: ({ words }) => words },
      { key: "draws", header: "Draws", style: "count", read: ({ key }) => counts[key] },
    ]),
  );
}

export function drawsSections(drawn: Drawn, depth: Depth): Section[] {
  const { headline, bands, drivers, counts } = drawn;
  if (!headline) return endingsSection(counts);
  return [
    ...(bands.length > 1 ? bandsSection(drawn, headline, depth) : overallSection(drawn, headline)),
    ...driversSection(drivers, headline, depth),
    ...endingsSection(counts),
  ];
}
