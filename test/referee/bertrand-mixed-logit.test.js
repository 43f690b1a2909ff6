/** Bertrand markets under mixed logit with every pair of features, against brute force. */
import { test } from "vitest";
import { FAMILIES } from "./bertrand/families.js";
import { expectEveryPairToHold } from "./pairs.js";

test("every pair of features is refused with its reason, or refereed", { timeout: 0 }, () => {
  expectEveryPairToHold(FAMILIES.find(({ name }) => name === "Bertrand, mixed-logit"));
});
