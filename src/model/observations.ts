/** What was seen in a market, from which `calibrate` builds a model. */

export interface CournotObservations {
  readonly game: "cournot";
  readonly firms: readonly { readonly firm: string; readonly quantity: number; readonly capacity?: number }[];
  readonly price: number;
  /** Of market demand, at that price. Its sign is ignored. */
  readonly elasticity: number;
}

export interface BertrandObservations {
  readonly game: "bertrand";
  readonly firms: readonly {
    readonly firm: string;
    readonly product?: string;
    readonly price: number;
    readonly quantity: number;
    /** (price − marginal cost) / price. */
    readonly margin: number;
  }[];
  /** `diversions[from][to]`: of the sales that one row loses by a price rise, the share that goes to another. */
  readonly diversions?: readonly (readonly number[])[];
  /** Without `diversions`, lost sales go in proportion to shares, of which buying nothing has this one. Default 0. */
  readonly outsideShare?: number;
}

export type Observations = CournotObservations | BertrandObservations;
