/** Bertrand markets with every pair of features, against brute force. The two slowest forms have files of their own. */
import { test } from "vitest";
import { FAMILIES } from "./bertrand/families.js";
import { expectEveryPairToHold } from "./pairs.js";

const APART = ["Bertrand, pcaids", "Bertrand, mixed-logit"];

test.each(FAMILIES.filter(({ name }) => !APART.includes(name)))(
  "$name: every pair of features is refused with its reason, or refereed",
  (family) => expectEveryPairToHold(family),
  0,
);
