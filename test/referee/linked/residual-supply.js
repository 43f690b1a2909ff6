/** The residual supply index as docs/linked.md defines it, with a linear program for every firm and place, and no short cut. */
import { leastCost, networkOf, total } from "./network.js";

/** A delivery this large stands for one with no limit. */
const ENDLESS = 1e8;

/** Each firm's index, or Infinity. `loads` are by market. */
export function residualSupplyOf(market, loads) {
  const { firms, plants, places, routes, holdings, carrying } = networkOf(market);
  const loadOf = (place) => loads[places.indexOf(place)];

  /** The most that `area` can be brought, if each market there takes up to `most`, and the holding makes up to its allowance. */
  const delivered = (area, most, { plants: own, allowance }) => {
    const heldBack = [[{ lo: 0, hi: allowance }, -1], ...own.map((plant) => [plant, 1])];
    const termsOf = (variable) => {
      if (area.includes(variable)) return { hi: most(variable), cost: -1 };
      if (places.includes(variable)) return { hi: loadOf(variable) };
      return plants.includes(variable) ? { lo: 0 } : undefined;
    };
    return -leastCost([...carrying, heldBack], termsOf);
  };

  const indexOf = ({ island, plants: own, forward }) => {
    const buyers = places.filter((place) => place.island === island && loadOf(place) > 0);
    const load = total(buyers.map(loadOf));
    if (load === 0) return Infinity;
    const allowance = Math.min(Math.max(0, forward), total(own.map(({ hi }) => hi)));
    const without = { plants: own, allowance };
    const over = (area) => {
      const supply = delivered(area, () => ENDLESS, without);
      return supply < ENDLESS / 2 ? supply / total(area.map(loadOf)) : Infinity;
    };
    const met = delivered(buyers, loadOf, without);
    const isMissed = met < delivered(buyers, loadOf, { plants: [], allowance: 0 }) - 1e-7;
    const serves = ({ name }) =>
      market.routes
        ? routes.some(({ plant, to }) => own.includes(plant) && to === name)
        : own.some(({ row }) => row.market === name);
    const singly = buyers.filter(serves).map((place) => over([place]));
    return Math.min(isMissed ? met / load : over(buyers), ...singly) + (forward - allowance) / load;
  };

  return firms.map((firm) => Math.min(...holdings.filter((holding) => holding.firm === firm).map(indexOf)));
}
