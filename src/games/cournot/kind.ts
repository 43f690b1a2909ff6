/** Cournot competition in one market, as a `Kind` for each form of demand. */

import type { Change } from "../../model/changes/change.js";
import { changedNumber, refuse, refuseIfUnlimited } from "../../model/changes/change.js";
import { counted } from "../../words/phrases.js";
import type { Kind } from "../roles/kind.js";
import type { Parameter } from "../roles/presentation.js";
import { cartel, competitive } from "./analyses/benchmarks.js";
import { canJump, stretchesAt } from "./analyses/cost-segments.js";
import { withCoverSold } from "./analyses/cover.js";
import { meritOrder } from "./analyses/merit-order.js";
import { residualSupply } from "./analyses/residual-supply.js";
import { screenCournot } from "./analyses/screens.js";
import { COST_CURVES, OUTPUT, PLANT, PLANT_COLUMNS } from "./data/columns.js";
import { COVER, COVER_SETTING, conductInWords, hasLeaders } from "./data/conduct.js";
import { capacityOf } from "./data/cost.js";
import type { AnyCournotMarket } from "./data/market.js";
import { cournotNotes } from "./data/notes.js";
import { oligopolyOf } from "./data/oligopoly.js";
import { checkPlants } from "./data/validate.js";
import { checkConduct } from "./data/validate-conduct.js";
import type { DemandForm } from "./demand/form.js";
import { CAP_KEY, LINE_KEYS, POINT_KEYS } from "./demand/keys.js";
import { cournotGame } from "./game.js";

/** Firms choose outputs, and the price clears the market. */
export function cournotWith(form: DemandForm): Kind<AnyCournotMarket> {
  const keys = { ...LINE_KEYS, ...POINT_KEYS, ...CAP_KEY };
  const { surplusChange, calibrator, firstModel, hasOwnPrices } = form;
  return {
    game: "cournot",
    name: "Cournot",
    decision: OUTPUT,
    demand: { type: form.type, keys },
    columns: [...PLANT_COLUMNS, ...form.columns],
    rowName: PLANT,
    keys: COVER,
    tables: [COST_CURVES, ...(form.tables ?? [])],
    settings: [
      {
        section: "demand",
        keys: Object.keys(keys),
        changed: (market, change, [key]) => withDemand(market, change, key, form),
      },
      COVER_SETTING,
    ],
    validate(problems, market) {
      checkPlants(problems, market.firms);
      form.validate(problems, market);
      checkConduct(problems, market);
    },
    notes: cournotNotes,
    gameOf: (market, covering) => cournotGame(oligopolyOf(market, form, covering)),
    conceptOf: (market) => (hasLeaders(market) ? "stackelberg" : undefined),
    prepared: (market, solve) => withCoverSold(market, competitive, solve),
    benchmarks: {
      competitive,
      cartel: (market) => cartel(market, { rowName: PLANT, columns: PLANT_COLUMNS }),
      residualSupply,
    },
    presentation: {
      rules:
        "Cournot competition: each firm chooses its output to maximise its profit, taking its rivals' outputs as given.",
      describe: (market) => [form.describe(market), ...curvesInWords(market), ...conductInWords(market)],
      hasOwnPrices,
      capacities: ({ firms }) => firms.map(capacityOf),
      meritOrder: (market) => meritOrder(oligopolyOf(market, form)),
      parameters,
    },
    comparing: {
      screens: (market, before, merger) => screenCournot(oligopolyOf(market, form), before, merger),
      surplusChange,
    },
    calibrator,
    jumps: { canJump, stretchesAt },
    firstModel,
  };
}

function withDemand(market: AnyCournotMarket, change: Change, key: string, form: DemandForm): AnyCournotMarket {
  if (!market.demand) {
    refuse(change, {
      cause: "Each firm here has its own demand.",
      remedy: "Change a column, such as *.demand_intercept.",
    });
  }
  if (key !== "cap") return { ...market, demand: form.changed(market.demand, change, key) };
  const { cap = Infinity } = market.demand;
  refuseIfUnlimited([cap], change);
  return { ...market, demand: { ...market.demand, cap: changedNumber(cap, change) } };
}

function parameters({ demand }: AnyCournotMarket): Parameter[] {
  if (!demand) return ["intercept", "slope"].map((key) => ({ label: `Every ${key}`, target: `*.demand_${key}` }));
  return demand.type === "curve"
    ? ["quantity", "price"].map((key) => ({ label: `Every ${key}`, target: `demand.${key}` }))
    : [];
}

function curvesInWords({ firms }: AnyCournotMarket): string[] {
  const curves = firms.filter((plant) => plant.cost_curve).length;
  return curves > 0 ? [`Costs: a cost curve for ${counted(curves, "row")}, linear between its points.`] : [];
}
