/** Bertrand markets with every pair of features, against brute force. */
import { test } from "vitest";
import { FAMILIES } from "./bertrand/families.js";
import { expectEveryPairToHold } from "./pairs.js";

test.each(FAMILIES)(
  "$name: every pair of features is refused with its reason, or refereed",
  (family) => expectEveryPairToHold(family),
  0,
);
