/** The same markets for HiGHS. Each returns the decisions. */
import { runHighs } from "../test/support/highs.js";

/** Minimises Cournot's potential, `β (S² + Σ x²) / 2 − α S + Σ c(x)`, with S as one more variable. */
export function cournotByQp({ firms, demand: { intercept, slope }, constraints = [] }) {
  const n = firms.length;
  const columns = [...firms.map((row) => ({ cost: row.marginal_cost - intercept, hi: row.capacity })), {}];
  const rows = [
    { entries: [...firms.map((_, i) => [i, 1]), [n, -1]], lo: 0, hi: 0 },
    ...constraints.map(({ weights, max }) => ({ entries: firms.map((row, i) => [i, row.extra[weights]]), hi: max })),
  ];
  return runHighs(columns, rows, [...firms.map((row, i) => [[i, slope + 2 * row.quadratic_cost]]), [[n, slope]]]).slice(
    0,
    n,
  );
}

/** With symmetric cross effects Bertrand has a potential too. */
export function bertrandByQp({ firms, crossPrice }) {
  const columns = firms.map((row) => ({
    cost: -row.base_demand - row.own_price_slope * row.marginal_cost,
    lo: row.min_price,
    hi: row.max_price,
  }));
  const hessian = firms.map((row, j) =>
    crossPrice[j].map((effect, i) => [i, i === j ? 2 * row.own_price_slope : -effect]).slice(j),
  );
  return runHighs(columns, [], hessian);
}

/** The arcs of a firm's response curve, each as its two ends `[S, x]`. */
function responseArcs({ marginal_cost, fixed_cost, min_if_running: least, capacity }, { intercept, slope }) {
  const reach = (intercept - marginal_cost) / slope;
  const reply = (rivals) => Math.min(Math.max((reach - rivals) / 2, least), capacity);
  const breakEven = Math.min(Math.max(Math.sqrt(fixed_cost / slope), least), capacity);
  const shutdown = reach - breakEven - fixed_cost / (slope * breakEven);
  const bends = [0, reach - 2 * capacity, reach - 2 * least].filter((rivals) => rivals >= 0 && rivals < shutdown);
  const ends = [...bends, shutdown].map((rivals) => [rivals + reply(rivals), reply(rivals)]);
  const idle = [Math.max(shutdown, 0), intercept / slope].map((total) => [total, 0]);
  return [...bends.map((_, k) => [ends[k], ends[k + 1]]), idle];
}

/** One equilibrium, with one binary for each arc: every firm is at a mix of one arc's ends, and all agree on S. */
export function cournotByMilp({ firms, demand }) {
  const columns = [{}];
  const rows = [];
  const outputs = firms.map((row) => {
    const [binaries, totals, output] = [[], [[0, -1]], []];
    for (const ends of responseArcs(row, demand)) {
      const binary = columns.push({ hi: 1, isBinary: true }) - 1;
      const weights = ends.map(() => columns.push({ hi: 1 }) - 1);
      rows.push({ entries: [[binary, -1], ...weights.map((column) => [column, 1])], lo: 0, hi: 0 });
      binaries.push([binary, 1]);
      totals.push(...weights.map((column, k) => [column, ends[k][0]]));
      output.push(...weights.map((column, k) => [column, ends[k][1]]).filter(([, x]) => x > 0));
    }
    rows.push(
      { entries: binaries, lo: 1, hi: 1 },
      { entries: totals.filter(([, total]) => total !== 0), lo: 0, hi: 0 },
    );
    return output;
  });
  rows.push({ entries: [[0, -1], ...outputs.flat()], lo: 0, hi: 0 });
  const values = runHighs(columns, rows);
  return outputs.map((output) => output.reduce((total, [column, x]) => total + values[column] * x, 0));
}
