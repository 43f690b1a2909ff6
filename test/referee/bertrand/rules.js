/**
 * Price competition as docs/demand.md and docs/input.md define it, written out plainly. It shares no code with src/.
 * Brute force tries thousands of prices in one market, so each function named `…In` reads the market once, and returns a
 * function of the prices.
 */

export const total = (values) => values.reduce((sum, value) => sum + value, 0);
export const clamp = (value, lo, hi) => Math.min(Math.max(value, lo), hi);
export const firmsOf = (market) => [...new Set(market.firms.map(({ firm }) => firm))];
export const rowsOf = (market, firm) => [...market.firms.keys()].filter((j) => market.firms[j].firm === firm);
export const typeOf = (market) => market.demand?.type ?? "linear";
export const weightIn = (row, name) => (name ? (row.extra?.[name] ?? 0) : 1);
export const floorOf = (row) => row.min_price ?? 0;
export const capOf = (row) => row.max_price ?? Infinity;
const crossEffects = ({ crossPrice = 0, firms }) =>
  firms.map((_, i) => firms.map((__, j) => (i === j ? 0 : (crossPrice[i]?.[j] ?? crossPrice))));

function logSum(values, withOutsideGood = false) {
  let top = withOutsideGood ? 0 : -Infinity;
  for (const value of values) top = Math.max(top, value);
  if (top === -Infinity) return top;
  let sum = withOutsideGood ? Math.exp(-top) : 0;
  for (const value of values) sum += Math.exp(value - top);
  return top + Math.log(sum);
}

/** In proportion to exp(value), beside an outside good of value 0. */
function choiceShares(values, hasOutside = true) {
  const all = logSum(values, hasOutside);
  return values.map((value) => Math.exp(value - all));
}

function dot(weights, values) {
  let sum = 0;
  for (let j = 0; j < values.length; j++) sum += weights[j] * values[j];
  return sum;
}

/** Under the logit forms and CES, a capacity of 0 takes a product off the market. */
const appeal = (row, utility = row.utility) => (row.capacity === 0 ? -Infinity : utility);

function baseShares({ firms }) {
  const all = total(firms.map(({ base_share }) => base_share));
  return firms.map(({ base_share }) => base_share / all);
}

const column = ({ firms }, name) => firms.map((row) => row[name]);
const appeals = ({ firms }) => firms.map((row) => appeal(row));

const SALES_IN = {
  linear(market) {
    const bases = column(market, "base_demand");
    const slopes = column(market, "own_price_slope");
    const effects = crossEffects(market);
    return (prices) => prices.map((price, i) => bases[i] - slopes[i] * price + dot(effects[i], prices));
  },
  logit(market) {
    const { alpha, size, outside } = market.demand;
    const utilities = appeals(market);
    return (prices) => {
      const values = prices.map((price, j) => utilities[j] - alpha * price);
      return choiceShares(values, outside).map((share) => size * share);
    };
  },
  "nested-logit"(market) {
    const { alpha, size, outside, nesting } = market.demand;
    const lambda = 1 - nesting;
    const utilities = appeals(market);
    const labels = market.firms.map(({ nest }, j) => nest ?? j);
    const nests = [...new Set(labels)].map((nest) => [...labels.keys()].filter((j) => labels[j] === nest));
    const nestOf = labels.map((_, j) => nests.findIndex((members) => members.includes(j)));
    return (prices) => {
      const values = prices.map((price, j) => (utilities[j] - alpha * price) / lambda);
      const sums = nests.map((members) => logSum(members.map((j) => values[j])));
      const inclusiveValues = sums.map((sum) => lambda * sum);
      const among = choiceShares(inclusiveValues, outside);
      return values.map((value, j) =>
        value === -Infinity ? 0 : size * among[nestOf[j]] * Math.exp(value - sums[nestOf[j]]),
      );
    };
  },
  ces(market) {
    const { sigma, size, outside } = market.demand;
    const utilities = appeals(market);
    return (prices) => {
      const values = prices.map((price, j) => utilities[j] + (1 - sigma) * Math.log(price));
      return choiceShares(values, outside).map((share, j) => (size * share) / prices[j]);
    };
  },
  pcaids(market) {
    const { substitution, elasticity, size } = market.demand;
    const base = baseShares(market);
    const basePrices = column(market, "base_price");
    return (prices) => {
      const x = prices.map((price, j) => Math.log(price / basePrices[j]));
      const mean = dot(base, x);
      const shares = base.map((share, j) => share * (1 - substitution * (x[j] - mean)));
      const logIndex = (mean + dot(shares, x)) / 2;
      const spending = size * Math.exp((1 - elasticity) * logIndex);
      return shares.map((share, j) => (spending * share) / prices[j]);
    };
  },
  "mixed-logit"({ demand: { consumers, size }, firms }) {
    const weights = consumers.map(({ weight }) => weight);
    const alphas = consumers.map(({ alpha }) => alpha);
    const utilities = consumers.map((type) => firms.map((row, j) => appeal(row, type.utilities[j])));
    return (prices) => {
      const byType = alphas.map((alpha, i) => choiceShares(prices.map((price, j) => utilities[i][j] - alpha * price)));
      return prices.map((_, j) => size * byType.reduce((sum, shares, i) => sum + weights[i] * shares[j], 0));
    };
  },
};

export const TYPES = Object.keys(SALES_IN);

/** The formula as it stands, so a quantity may be negative. */
const formulaSalesIn = (market) => SALES_IN[typeOf(market)](market);
export const unfoldedSales = (market, prices) => formulaSalesIn(market)(prices);

/** The price at which a product's demand is just 0, the others' prices held. */
function chokeIn(market) {
  if (typeOf(market) === "linear") {
    const bases = column(market, "base_demand");
    const slopes = column(market, "own_price_slope");
    const effects = crossEffects(market);
    return (prices, j) => (bases[j] + dot(effects[j], prices)) / slopes[j];
  }
  const { substitution } = market.demand;
  const base = baseShares(market);
  const basePrices = column(market, "base_price");
  return (prices, j) => {
    const others = prices.reduce(
      (sum, price, k) => (k === j ? sum : sum + base[k] * Math.log(price / basePrices[k])),
      0,
    );
    return basePrices[j] * Math.exp((1 / substitution + others) / (1 - base[j]));
  };
}
export const chokeOf = (market, prices, j) => chokeIn(market)(prices, j);

export function salesStopAtZero(market) {
  if (typeOf(market) !== "linear") return typeOf(market) === "pcaids";
  const { version, firms, stakes = [], constraints = [], crossPrice = 0 } = market;
  const isVersion2 = version === 2 || stakes.length > 0 || firms.some(({ capacity }) => capacity < Infinity);
  const areSubstitutes = [crossPrice].flat(2).every((effect) => effect >= 0);
  return isVersion2 && areSubstitutes && constraints.length === 0 && !firms.some((row) => row.quadratic_cost < 0);
}

/** Where buyers act, and what they buy. Each price that would sell less than nothing is lowered, until none does. */
export function tradeIn(market) {
  const salesAt = formulaSalesIn(market);
  const chokeAt = salesStopAtZero(market) && chokeIn(market);
  return (offers) => {
    const sales = salesAt(offers);
    if (!chokeAt || sales.every((quantity) => quantity >= 0)) return { prices: offers, sales };
    const prices = [...offers];
    for (let round = 0, hasMoved = true; hasMoved && round < 100_000; round++) {
      hasMoved = false;
      for (let j = 0; j < prices.length; j++) {
        const before = prices[j];
        prices[j] = Math.min(offers[j], chokeAt(prices, j));
        hasMoved ||= before - prices[j] > 1e-15 * Math.abs(before);
      }
    }
    return { prices, sales: salesAt(prices).map((quantity, j) => (prices[j] < offers[j] ? 0 : Math.max(quantity, 0))) };
  };
}
export const tradeAt = (market, offers) => tradeIn(market)(offers);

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

function rowProfitsIn(market) {
  const unitCosts = market.firms.map((row) => row.marginal_cost + unitTax(market, row));
  const quadraticCosts = market.firms.map((row) => row.quadratic_cost ?? 0);
  const kept = market.firms.map((row) => keptShare(market, row));
  return ({ prices, sales }) =>
    sales.map((sold, j) => (sold === 0 ? 0 : sold * (kept[j] * prices[j] - (unitCosts[j] + quadraticCosts[j] * sold))));
}
export const rowProfits = (market, trade) => rowProfitsIn(market)(trade);

export function weightOn({ stakes = [] }, firm, other) {
  return other === firm ? 1 : (stakes.find((stake) => stake.firm === firm && stake.in === other)?.weight ?? 0);
}

/** A firm's own profit, and its stakes' part of others'. */
export function objectiveIn(market, firm) {
  const weights = market.firms.map((row) => weightOn(market, firm, row.firm));
  const profitsAt = rowProfitsIn(market);
  return (trade) => dot(weights, profitsAt(trade));
}
export const objectiveAt = (market, firm, trade) => objectiveIn(market, firm)(trade);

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
