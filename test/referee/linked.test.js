/** Linked markets with every pair of features, against HiGHS. */
import { test } from "vitest";
import { FAMILIES } from "./linked/families.js";
import { expectEveryPairToHold } from "./pairs.js";

test.each(FAMILIES)(
  "linked markets, $name: every pair of features is refused or refereed",
  (family) => expectEveryPairToHold(family),
  0,
);
