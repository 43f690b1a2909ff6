/** Price competition as docs/demand.md and docs/input.md define it, written out plainly. It shares no code with src/. */

export const total = (values) => values.reduce((sum, value) => sum + value, 0);
export const clamp = (value, lo, hi) => Math.min(Math.max(value, lo), hi);
export const firmsOf = (market) => [...new Set(market.firms.map(({ firm }) => firm))];
export const rowsOf = (market, firm) => [...market.firms.keys()].filter((j) => market.firms[j].firm === firm);
export const typeOf = (market) => market.demand?.type ?? "linear";
export const weightIn = (row, column) => (column ? (row.extra?.[column] ?? 0) : 1);
export const floorOf = (row) => row.min_price ?? 0;
export const capOf = (row) => row.max_price ?? Infinity;
const crossEffect = ({ crossPrice = 0 }, i, j) => (i === j ? 0 : (crossPrice[i]?.[j] ?? crossPrice));

function logSum(values) {
  const top = Math.max(...values);
  return top === -Infinity ? top : top + Math.log(total(values.map((value) => Math.exp(value - top))));
}

/** In proportion to exp(value), beside an outside good of value 0. */
function choiceShares(values, hasOutside = true) {
  const all = logSum(hasOutside ? [0, ...values] : values);
  return values.map((value) => Math.exp(value - all));
}

/** Under the logit forms and CES, a capacity of 0 takes a product off the market. */
const appeal = (row, utility = row.utility) => (row.capacity === 0 ? -Infinity : utility);

function baseShares({ firms }) {
  const all = total(firms.map(({ base_share }) => base_share));
  return firms.map(({ base_share }) => base_share / all);
}

const SALES = {
  linear: (market, prices) =>
    market.firms.map(
      (row, i) =>
        row.base_demand - row.own_price_slope * prices[i] + total(prices.map((p, j) => crossEffect(market, i, j) * p)),
    ),
  logit: ({ demand, firms }, prices) =>
    choiceShares(
      firms.map((row, j) => appeal(row) - demand.alpha * prices[j]),
      demand.outside,
    ).map((share) => demand.size * share),
  "nested-logit"({ demand, firms }, prices) {
    const lambda = 1 - demand.nesting;
    const values = firms.map((row, j) => (appeal(row) - demand.alpha * prices[j]) / lambda);
    const nestOf = firms.map(({ nest }, j) => nest ?? j);
    const nests = [...new Set(nestOf)];
    const sums = nests.map((nest) => logSum(values.filter((_, j) => nestOf[j] === nest)));
    const among = choiceShares(
      sums.map((sum) => lambda * sum),
      demand.outside,
    );
    return values.map((value, j) => {
      const g = nests.indexOf(nestOf[j]);
      return value === -Infinity ? 0 : demand.size * among[g] * Math.exp(value - sums[g]);
    });
  },
  ces: ({ demand, firms }, prices) =>
    choiceShares(
      firms.map((row, j) => appeal(row) + (1 - demand.sigma) * Math.log(prices[j])),
      demand.outside,
    ).map((share, j) => (demand.size * share) / prices[j]),
  pcaids(market, prices) {
    const { substitution, elasticity, size } = market.demand;
    const base = baseShares(market);
    const x = prices.map((price, j) => Math.log(price / market.firms[j].base_price));
    const mean = total(x.map((value, j) => base[j] * value));
    const shares = base.map((share, j) => share * (1 - substitution * (x[j] - mean)));
    const logIndex = total(x.map((value, j) => (value * (base[j] + shares[j])) / 2));
    return shares.map((share, j) => (size * Math.exp((1 - elasticity) * logIndex) * share) / prices[j]);
  },
  "mixed-logit"({ demand, firms }, prices) {
    const byType = demand.consumers.map(({ alpha, utilities }) =>
      choiceShares(firms.map((row, j) => appeal(row, utilities[j]) - alpha * prices[j])),
    );
    return prices.map((_, j) => demand.size * total(demand.consumers.map(({ weight }, i) => weight * byType[i][j])));
  },
};

export const TYPES = Object.keys(SALES);

/** The formula as it stands, so a quantity may be negative. */
export const unfoldedSales = (market, prices) => SALES[typeOf(market)](market, prices);

/** The price at which a product's demand is just 0, the others' prices held. */
export function chokeOf(market, prices, j) {
  const row = market.firms[j];
  if (typeOf(market) === "linear") {
    return (row.base_demand + total(prices.map((price, k) => crossEffect(market, j, k) * price))) / row.own_price_slope;
  }
  const base = baseShares(market);
  const others = total(
    prices.map((price, k) => (k === j ? 0 : base[k] * Math.log(price / market.firms[k].base_price))),
  );
  return row.base_price * Math.exp((1 / market.demand.substitution + others) / (1 - base[j]));
}

export function salesStopAtZero(market) {
  if (typeOf(market) !== "linear") return typeOf(market) === "pcaids";
  const { version, firms, stakes = [], constraints = [], crossPrice = 0 } = market;
  const isVersion2 = version === 2 || stakes.length > 0 || firms.some(({ capacity }) => capacity < Infinity);
  const areSubstitutes = [crossPrice].flat(2).every((effect) => effect >= 0);
  return isVersion2 && areSubstitutes && constraints.length === 0 && !firms.some((row) => row.quadratic_cost < 0);
}

/** Where buyers act, and what they buy. Each price that would sell less than nothing is lowered, until none does. */
export function tradeAt(market, offers) {
  const sales = unfoldedSales(market, offers);
  if (!sales.some((quantity) => !(quantity >= 0)) || !salesStopAtZero(market)) return { prices: offers, sales };
  const prices = [...offers];
  for (let round = 0, hasMoved = true; hasMoved && round < 100_000; round++) {
    hasMoved = false;
    prices.forEach((price, j) => {
      prices[j] = Math.min(offers[j], chokeOf(market, prices, j));
      hasMoved ||= price - prices[j] > 1e-15 * Math.abs(price);
    });
  }
  const folded = unfoldedSales(market, prices);
  return { prices, sales: folded.map((quantity, j) => (prices[j] < offers[j] ? 0 : Math.max(quantity, 0))) };
}

const unitTax = ({ tax }, row) => (tax?.rate ?? 0) * weightIn(row, tax?.weights);
const keptShare = ({ tax }, row) => 1 - (tax?.share ?? 0) * weightIn(row, tax?.weights);

/** The price at which the first unit just pays, within the product's bounds. */
export const offerAtCost = (market, row) =>
  clamp((row.marginal_cost + unitTax(market, row)) / keptShare(market, row), floorOf(row), capOf(row));

/** A product that sells nothing stays on offer at cost, or at the price shown if that is more. */
export function offersAt(market, prices) {
  if (!salesStopAtZero(market)) return prices;
  const isIdle = (j) => prices[j] >= chokeOf(market, prices, j) - 1e-9 * Math.abs(prices[j]);
  return prices.map((price, j) => (isIdle(j) ? Math.max(price, offerAtCost(market, market.firms[j])) : price));
}

export const rowProfits = (market, { prices, sales }) =>
  market.firms.map((row, j) => {
    const unitCost = row.marginal_cost + unitTax(market, row) + (row.quadratic_cost ?? 0) * sales[j];
    return sales[j] === 0 ? 0 : sales[j] * (keptShare(market, row) * prices[j] - unitCost);
  });

export function weightOn({ stakes = [] }, firm, other) {
  return other === firm ? 1 : (stakes.find((stake) => stake.firm === firm && stake.in === other)?.weight ?? 0);
}

/** A firm's own profit, and its stakes' part of others'. */
export const objectiveAt = (market, firm, trade) =>
  total(rowProfits(market, trade).map((profit, j) => weightOn(market, firm, market.firms[j].firm) * profit));

/** The one formula that the generated markets use. */
export const PRODUCT_OF_TWO = "x1 * x2";

export function meetsConstraints({ constraints = [], firms }, prices, slack = 0) {
  return constraints.every(({ formula, weights, min = -Infinity, max = Infinity }) => {
    const value = formula
      ? prices[0] * prices[1]
      : total(prices.map((price, j) => weightIn(firms[j], weights) * price));
    return Math.abs(value - clamp(value, min, max)) <= slack * Math.abs(value);
  });
}
