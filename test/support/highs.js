/** HiGHS, given its model as arrays so that it spends no time parsing. */
import loadHighs from "highs";

const highs = await loadHighs();

/** `columns` have cost, bounds and integrality; `rows` have `[column, weight]` entries and bounds. */
export function runHighs(columns, rows, hessian, options = {}) {
  const compressed = (lists) => {
    let count = 0;
    const entries = lists.flat();
    return {
      starts: [0, ...lists.map((list) => (count += list.length))],
      indices: entries.map(([index]) => index),
      values: entries.map(([, value]) => value),
    };
  };
  const size = { numCols: columns.length, numRows: rows.length };
  const model = highs.createModel({
    ...size,
    colCost: columns.map(({ cost = 0 }) => cost),
    colLower: columns.map(({ lo = 0 }) => lo),
    colUpper: columns.map(({ hi = highs.infinity }) => hi),
    rowLower: rows.map(({ lo = -highs.infinity }) => lo),
    rowUpper: rows.map(({ hi }) => hi),
    matrix: { format: "csr", ...size, ...compressed(rows.map(({ entries }) => entries)) },
    ...(hessian
      ? { hessian: { format: "triangular", dimension: columns.length, ...compressed(hessian) } }
      : { integrality: columns.map(({ isBinary }) => Number(Boolean(isBinary))) }),
  });
  try {
    model.options.set({ output_flag: false, qp_regularization_value: 0, time_limit: 120, ...options });
    model.run();
    return Array.from(model.getSolution().colValue);
  } finally {
    model.dispose();
  }
}
