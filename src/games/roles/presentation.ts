/** The role that reports and the page need of a kind of market. */

export interface Presentation<Market> {
  /** How the firms compete, as a sentence. */
  readonly rules: string;
  /** Demand and costs, as sentences. */
  describe(market: Market): string[];
  /** Whether firms can have different prices, so that the market's is an average. */
  hasOwnPrices(market: Market): boolean;
  /** In the order of a result's `links`. */
  linkNames?(this: void, market: Market): string[];
  /** For charts: each row's capacity, and the supply steps, cheapest first. */
  capacities?(this: void, market: Market): number[];
  meritOrder?(market: Market): SupplyStep[];
  /** For sliders, besides the figures of its `demand`. */
  parameters?(this: void, market: Market): Parameter[];
}

export interface SupplyStep {
  readonly row: number;
  /** Null where the plant has no capacity. */
  readonly quantity: number | null;
  /** The mean over the step, with tax. */
  readonly marginalCost: number;
}

/** Something of the kind's own that a slider can change. */
export interface Parameter {
  readonly label: string;
  readonly target: string;
  /** As it stands, which may be unlimited. Without one, the slider scales it. */
  readonly value?: number;
  /** The link that it limits, by its place among the links. Without one, it is of demand. */
  readonly link?: number;
}
