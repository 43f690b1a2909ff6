/**
 * Every equilibrium of a small market with quadratic profits, by enumeration. It shares no code with the program.
 * On each face (every row at an end of a piece or inside one, every constraint binding or not) the first-order
 * conditions are linear. Their solutions are the only candidates, both for an equilibrium and for a best deviation.
 */

export const total = (values) => values.reduce((sum, value) => sum + value, 0);
export const everyMix = (lists) =>
  lists.reduce((mixes, list) => mixes.flatMap((mix) => list.map((item) => [...mix, item])), [[]]);
export const weight = (row, column) => (column ? (row.extra?.[column] ?? 0) : 1);

function piecesOf(market, row) {
  const tax = (market.tax?.rate ?? 0) * weight(row, market.tax?.weights);
  const variable = (q) => ((row.marginal_cost ?? 0) + tax) * q + (row.quadratic_cost ?? 0) * q * q;
  if (market.game === "bertrand") return [{ lo: row.min_price ?? 0, hi: row.max_price ?? 1e4, cost: variable }];
  const [least, most] = [Math.max(row.min_output ?? 0, row.min_if_running ?? 0), row.capacity ?? 1e4];
  const curve = row.cost_curve ?? [0, most].map((output) => ({ output, cost: 0 }));
  const running = curve.slice(1).map((to, k) => {
    const from = curve[k];
    const along = (q) => from.cost + ((to.cost - from.cost) * (q - from.output)) / (to.output - from.output);
    const cost = (q) => (row.fixed_cost ?? 0) + variable(q) + along(q);
    return { lo: Math.max(from.output, least), hi: Math.min(to.output, most), cost };
  });
  return [...(row.min_output ? [] : [{ lo: 0, hi: 0, cost: () => 0 }]), ...running.filter(({ lo, hi }) => lo <= hi)];
}

function facesOf(pieces) {
  return pieces.flatMap((piece) =>
    piece.lo === piece.hi
      ? [{ ...piece, at: piece.lo }]
      : [{ ...piece, at: piece.lo }, { ...piece, at: piece.hi }, piece],
  );
}

function profit(market, firm, point, faces) {
  const { firms, demand, crossPrice } = market;
  const earned = (row, i) => {
    if (market.game === "cournot") {
      const price = (row.demand_intercept ?? demand.intercept) - (row.demand_slope ?? demand.slope) * total(point);
      return price * point[i] - faces[i].cost(point[i]);
    }
    const sold =
      row.base_demand - row.own_price_slope * point[i] + total(point.map((price, j) => crossPrice[i][j] * price));
    return point[i] * sold - faces[i].cost(sold);
  };
  return total(firms.map((row, i) => (row.firm === firm ? earned(row, i) : 0)));
}

/** Each row holds an equation's coefficients, and then its right side. Null if they are singular. */
export function solveSystem(rows) {
  for (let k = 0; k < rows.length; k++) {
    const best = rows.reduce((top, row, i) => (i >= k && Math.abs(row[k]) > Math.abs(rows[top][k]) ? i : top), k);
    [rows[k], rows[best]] = [rows[best], rows[k]];
    if (Math.abs(rows[k][k]) < 1e-9) return null;
    rows = rows.map((row, i) => (i === k ? row : row.map((entry, j) => entry - (row[k] / rows[k][k]) * rows[k][j])));
  }
  return rows.map((row, k) => row.at(-1) / row[k]);
}

/** The feasible points of all faces at which each free row's `payoff(point, faces, row)` is stationary. */
function* stationaryPoints(market, payoff) {
  const limits = (market.constraints ?? []).map(({ weights, min = -Infinity, max = Infinity }) => ({
    weights: market.firms.map((row) => weight(row, weights)),
    min,
    max,
  }));
  const used = ({ weights }, point) => total(point.map((x, i) => x * weights[i]));
  const bindings = everyMix(
    limits.map((limit) => [
      null,
      ...[limit.min, limit.max].filter(Number.isFinite).map((level) => ({ ...limit, level })),
    ]),
  );
  for (const faces of everyMix(market.firms.map((row) => facesOf(piecesOf(market, row))))) {
    const free = faces.flatMap((face, i) => (face.at === undefined ? [i] : []));
    const base = faces.map((face) => face.at ?? 0);
    const slope = (point, i) =>
      (payoff(point.with(i, point[i] + 10), faces, i) - payoff(point.with(i, point[i] - 10), faces, i)) / 20;
    const slopes = free.map((i) => slope(base, i));
    const bends = free.map((i, k) => free.map((j) => (slope(base.with(j, 10), i) - slopes[k]) / 10));
    for (const binding of bindings.map((mix) => mix.filter(Boolean))) {
      const solution = solveSystem([
        ...free.map((i, k) => [...bends[k], ...binding.map(({ weights }) => weights[i]), -slopes[k]]),
        ...binding.map((limit) => [
          ...free.map((i) => limit.weights[i]),
          ...binding.map(() => 0),
          limit.level - used(limit, base),
        ]),
      ]);
      if (!solution) continue;
      const point = base.map((x, i) => (free.includes(i) ? solution[free.indexOf(i)] : x));
      const isInside = point.every((x, i) => x >= faces[i].lo && x <= faces[i].hi);
      if (
        isInside &&
        limits.every((limit) => used(limit, point) >= limit.min - 1e-9 && used(limit, point) <= limit.max + 1e-9)
      ) {
        yield { point, faces };
      }
    }
  }
}

export const firmsOf = (market) => [...new Set(market.firms.map(({ firm }) => firm))];

/** The equilibria (variational, under constraints), and whether any point is feasible. `payoff` must be quadratic. */
export function bruteForce(market, payoff = (firm, point, faces) => profit(market, firm, point, faces)) {
  const ownerOf = (i) => market.firms[i].firm;
  const candidates = [...stationaryPoints(market, (point, faces, i) => payoff(ownerOf(i), point, faces))];
  const equilibria = candidates.filter(({ point, faces }) => {
    const alone = (firm, moved, movedFaces) =>
      payoff(
        firm,
        point.map((x, i) => (ownerOf(i) === firm ? moved[i] : x)),
        movedFaces,
      );
    const together = (moved, movedFaces) => total(firmsOf(market).map((firm) => alone(firm, moved, movedFaces)));
    const now = together(point, faces);
    const isBetter = (other) => together(other.point, other.faces) > now + 1e-9;
    if (candidates.some(isBetter)) return false;
    for (const other of stationaryPoints(market, (moved, movedFaces, i) => alone(ownerOf(i), moved, movedFaces))) {
      if (isBetter(other)) return false;
    }
    return true;
  });
  return { points: equilibria.map(({ point }) => point), isFeasible: candidates.length > 0 };
}
