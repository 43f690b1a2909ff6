/** The links that a sweep varies, followed from point to point. */
import type { Plan } from "../../analysis/sweep/plan.js";
import { kindOf } from "../../games/kinds.js";
import { splitTarget } from "../../model/changes/change.js";
import { foldName } from "../../model/names/folding.js";

const MOST_FOLLOWED = 3;

/** The links that the targets name, each with its index among all the links. */
export function variedLinks({ market, targets }: Plan): { name: string; index: number }[] {
  const names = kindOf(market).presentation.linkNames?.(market) ?? [];
  // `routes.A.East.capacity` is of the link "A to East".
  const wanted = new Set(
    targets.flatMap((target) => {
      const [section, ...name] = splitTarget(target)[0].split(".");
      return name.length > 0 && section !== "markets" ? [foldName(name.join(".")), foldName(name.join(" to "))] : [];
    }),
  );
  return names
    .flatMap((name, index) =>
      wanted.has(foldName(name)) || wanted.has(foldName(name.replace(/ via .*/, ""))) ? { name, index } : [],
    )
    .slice(0, MOST_FOLLOWED);
}
