import { InputError } from "./input-error.js";
import type { Market, Model } from "./market.js";
import { Problems } from "./problems.js";
import { checkBareMvi } from "./validation/bare-mvi.js";
import { checkBertrand } from "./validation/bertrand.js";
import { checkConstraints, checkTax } from "./validation/constraints.js";
import { checkCournot } from "./validation/cournot.js";
import { checkRows } from "./validation/rows.js";
import { checkKeys, checkOptionalText, isRecord } from "./validation/values.js";

const COMMON_KEYS = ["game", "title", "description", "constraints"];
const MARKET_KEYS = [...COMMON_KEYS, "firms", "units", "tax"];
const KEYS: Readonly<Record<Model["game"], readonly string[]>> = {
  cournot: [...MARKET_KEYS, "demand"],
  bertrand: [...MARKET_KEYS, "crossPrice"],
  mvi: [...COMMON_KEYS, "lower", "upper", "F", "g"],
};

/** Throws an `InputError` that lists what is wrong with a model. Types are checked too: callers may have none. */
export function validateModel(model: Model): void {
  if (!isRecord(model) || typeof model.game !== "string" || !Object.hasOwn(KEYS, model.game)) {
    const remedy = 'Give an object whose game is "cournot", "bertrand" or "mvi".';
    throw new InputError({ column: "game", cause: "The model names no known game.", remedy });
  }
  const problems = new Problems();
  checkKeys(problems, model, KEYS[model.game]);
  checkOptionalText(problems, model.title, { column: "title" });
  checkOptionalText(problems, model.description, { column: "description" });
  if (model.game === "mvi") checkBareMvi(problems, model);
  else checkMarket(problems, model);
  problems.throwIfAny();
}

function checkMarket(problems: Problems, market: Market): void {
  const { units } = market;
  if (units !== undefined && checkKeys(problems, units, ["price", "quantity"], { column: "units" })) {
    checkOptionalText(problems, units.price, { column: "units.price" });
    checkOptionalText(problems, units.quantity, { column: "units.quantity" });
  }
  if (!checkRows(problems, market)) return;
  if (market.game === "cournot") checkCournot(problems, market);
  else checkBertrand(problems, market);
  checkConstraints(problems, market.constraints, market.firms.length, market);
  checkTax(problems, market);
}
