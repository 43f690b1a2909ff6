/** The style sheet of the HTML report, which the page of `explore` builds on. */

export const STYLE = `
:root { --ink: #1b2430; --soft: #586374; --rule: #d9dee5; --wash: #f3f6fa; --accent: #1f63a8; }
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
body {
  max-width: 880px; margin: 0 auto; padding: 40px 24px 64px; color: var(--ink); background: #fff;
  font: 15px/1.5 system-ui, -apple-system, "Segoe UI", Roboto, Helvetica, Arial, sans-serif;
}
h1, h2, h3, p, li { overflow-wrap: anywhere; }
h1 { margin: 0 0 16px; font-size: 28px; line-height: 1.2; }
h2 { margin: 36px 0 12px; padding-bottom: 4px; border-bottom: 2px solid var(--ink); font-size: 19px; }
h3 { margin: 0 0 4px; font-size: 15px; }
header p { margin: 8px 0; }
header p:first-of-type {
  margin-bottom: 12px; padding: 14px 18px; border-left: 4px solid var(--accent); background: var(--wash); font-size: 18px;
}
ul { padding-left: 20px; }
li { margin: 3px 0; }
small, .note, figcaption, dt { color: var(--soft); font-size: 13px; font-weight: 400; }
.note { margin: 6px 0; }
dl { display: flex; flex-wrap: wrap; gap: 8px; margin: 16px 0; }
dl div { flex: 1 1 calc(100% / var(--across) - 8px); min-width: 0; padding: 8px 10px; background: var(--wash); }
dd { margin: 0; font-size: 17px; font-weight: 600; }
.scroll { margin: 16px 0 6px; overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 13.5px; font-variant-numeric: tabular-nums; }
th, td { padding: 4px 8px; border-bottom: 1px solid var(--rule); text-align: left; }
th { border-bottom-color: var(--ink); vertical-align: bottom; line-height: 1.25; }
th small { display: block; font-size: 12px; }
td { vertical-align: top; overflow-wrap: break-word; max-width: 420px; }
.n { text-align: right; }
.n + :not(.n) { padding-left: 20px; }
td.short { white-space: nowrap; }
.dense table { font-size: 11.5px; }
.dense th, .dense td { padding: 3px 4px; }
.dense .n + :not(.n) { padding-left: 10px; }
summary { color: var(--accent); font-size: 13px; cursor: pointer; }
figure { margin: 24px 0; }
figure svg { display: block; width: 100%; height: auto; }
.legend { display: flex; flex-wrap: wrap; gap: 2px 16px; margin-bottom: 8px; font-size: 13px; }
.legend i { display: inline-block; width: 14px; height: 10px; margin-right: 6px; }
.legend i[style*="gradient"] { width: 160px; }
pre { padding: 10px 14px; background: var(--wash); font-size: 13px; white-space: pre-wrap; overflow-wrap: anywhere; }
@media (max-width: 560px) {
  dl { gap: 2px; }
  dl div { display: flex; flex-basis: 100%; justify-content: space-between; align-items: baseline; gap: 12px; padding: 5px 10px; }
  dd { text-align: right; }
}
@page { margin: 16mm 14mm; }
@media print {
  body { max-width: none; padding: 0; font-size: 10pt; }
  h2 { margin-top: 20px; break-after: avoid; }
  table { font-size: 8pt; }
  th, td { padding: 2px 4px; }
  .dense table { font-size: 6.5pt; }
  .dense th, .dense td { padding: 2px 3px; }
  dt { font-size: 8pt; }
  dd { font-size: 10pt; }
  dl div { padding: 6px; }
  dd small { font-size: 8pt; }
  figure, dl, tr, pre { break-inside: avoid; }
  .scroll { overflow: visible; }
  details:not([open]) { display: none; }
}
`;

const MOST_CARDS_ACROSS = 5;

/** Cards are spread evenly over the fewest rows, so that none is left on a row by itself. */
export function cardsAcross(count: number): number {
  return Math.ceil(count / Math.ceil(count / MOST_CARDS_ACROSS));
}
