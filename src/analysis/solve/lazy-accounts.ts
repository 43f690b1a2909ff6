/** In a long list, an equilibrium's accounts are made when they are first read. Making them all would take longer than the search. */

import type { Market } from "../../games/kinds.js";
import { gameOf } from "../../games/kinds.js";
import type { Game } from "../../games/roles/game.js";
import type { Certified } from "../../games/shared/accounts/outcome.js";
import { outcomesOf } from "../../games/shared/accounts/outcome.js";
import { setValueAt, valueAt } from "../../model/declarations/by-name.js";
import type { Equilibrium } from "../../model/solution.js";
import { FEASIBILITY_TOLERANCE } from "../../numeric/tolerances.js";

/** A list with more rows than this in all, and more equilibria than a reader goes through, is long. */
const LONG = { rows: 1_000, equilibria: 10 };

const ACCOUNTS = Symbol("accounts");

interface Deferred {
  readonly [ACCOUNTS]: () => Equilibrium;
}

/** Without it, Node.js would print `[Getter]` for each figure. */
const INSPECT = Symbol.for("nodejs.util.inspect.custom");
const INSPECTOR = {
  value(this: Equilibrium): Equilibrium {
    return { ...this };
  },
};

/** All equilibria share one pair of accessors for each key, or each would have a shape of its own, which is slow to make. */
const accessors = new Map<string, PropertyDescriptor>();

function accessorsOf(key: string): PropertyDescriptor {
  const descriptor = accessors.get(key) ?? {
    enumerable: true,
    configurable: true,
    get(this: Deferred): unknown {
      return valueAt(this[ACCOUNTS](), key);
    },
    set(this: Deferred, value: unknown): void {
      setValueAt(this[ACCOUNTS](), key, value);
    },
  };
  accessors.set(key, descriptor);
  return descriptor;
}

export function equilibriaOf(game: Game, points: readonly Certified[]): Equilibrium[] {
  const isLong = points.length > LONG.equilibria && points.length * game.names.length > LONG.rows;
  if (!isLong || !isPlainData(game.market)) return outcomesOf(game, points, FEASIBILITY_TOLERANCE);
  // The caller may change its market, or a point, before it reads the result.
  const market = copyOf(game.market as Market);
  let kept: Game | undefined;
  const [first] = outcomesOf(game, points.slice(0, 1), FEASIBILITY_TOLERANCE);
  const fields = Object.keys(first).map((key) => ({
    key,
    descriptor: key in points[0] || key === "tied" ? null : accessorsOf(key),
  }));
  return points.map((certified) => {
    const own = { ...certified, point: certified.point.slice() };
    let made: Equilibrium | undefined;
    const value = (): Equilibrium => (made ??= outcomesOf((kept ??= gameOf(market)), [own], FEASIBILITY_TOLERANCE)[0]);
    const equilibrium: Record<string, unknown> = {};
    for (const { key, descriptor } of fields) {
      if (descriptor) Object.defineProperty(equilibrium, key, descriptor);
      else equilibrium[key] = key === "tied" ? [] : valueAt(certified, key);
    }
    Object.defineProperty(equilibrium, INSPECT, INSPECTOR);
    return Object.defineProperty(equilibrium, ACCOUNTS, { value }) as unknown as Equilibrium;
  });
}

/** A copy would lose what an instance of a class inherits. */
function isPlainData(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return true;
  return (
    (Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype) &&
    Object.values(value).every(isPlainData)
  );
}

/** Unlike `structuredClone`, this takes the proxies in which user interfaces wrap their data. */
function copyOf<Value>(value: Value): Value {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(copyOf) as Value;
  const copy = { ...value };
  for (const key in copy) copy[key] = copyOf(copy[key]);
  return copy;
}
