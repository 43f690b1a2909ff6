/** What a form of Cournot demand provides. Each has a folder here, and a line in the list of kinds. */

import type { Change } from "../../../model/changes/change.js";
import type { TableKey } from "../../../model/declarations/format.js";
import type { Owner } from "../../../model/rows.js";
import type { Comparing } from "../../roles/comparing.js";
import type { Kind } from "../../roles/kind.js";
import type { AnyCournotMarket, AnyDemand } from "../data/market.js";
import type { InverseDemand } from "./inverse-demand.js";

export interface DemandForm
  extends Pick<Kind<AnyCournotMarket>, "columns" | "validate" | "calibrator" | "firstModel">,
    Pick<Comparing<AnyCournotMarket>, "surplusChange"> {
  readonly tables?: readonly TableKey[];
  readonly type: string;
  /** Each owner's demand. Owners that face the same demand share one object. */
  demandsOf(market: AnyCournotMarket, owners: readonly Owner[]): InverseDemand[];
  /** After a change to one of its keys, other than the cap. */
  changed(demand: AnyDemand, change: Change, key: string): AnyDemand;
  describe(market: AnyCournotMarket): string;
  hasOwnPrices(this: void, market: AnyCournotMarket): boolean;
}
