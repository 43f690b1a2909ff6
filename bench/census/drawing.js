/** What the census's generators share. */

export const rounded = (value) => Number(value.toPrecision(4));
export const total = (values) => values.reduce((sum, value) => sum + value, 0);

/** `more` gives a row's further columns, or false for none. */
export const withRows = (market, more) => ({
  ...market,
  firms: market.firms.map((row, k) => Object.assign({}, row, more(row, k))),
});
