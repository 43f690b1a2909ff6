/**
 * Drops the states that are only locally best, by strict dominance (as in Milgrom and Roberts 1990).
 *
 * If one feasible move gains at every point of the box where a variable is in some state, none of those points is an
 * equilibrium. The gain is enclosed by interval arithmetic. A test costs one pass over a short grid of moves.
 *
 * It assumes that no variable is below 0. A move is tried only if it meets every constraint from every point of the
 * box.
 */

import { valuesOn } from "../../../mvi/pieces/enclose-piece.js";
import { type Piece, type Piecewise, valueAt } from "../../../mvi/pieces/piece.js";
import { noteWork, WORK_OF_A_ROW } from "../../../numeric/budget.js";
import { add, exactly, type Interval, magnitude, midpoint, scale, subtract, width } from "../../../numeric/interval.js";
import { formRange } from "../../../numeric/linear/linear-constraint.js";
import { COMPOUNDED } from "../../../numeric/tolerances.js";
import type { Box, State } from "./box.js";
import { rangeIn } from "./box.js";
import { type KktSystem, type SummedBlock } from "./kkt-system.js";
import type { Leaps } from "./leaps.js";
import { keepStates } from "./states.js";

interface Move {
  readonly to: number;
  readonly value: number;
  readonly piece: Piece;
}

const STEPS = 24;
/** Once the range of S is within this part of S, a variable with one state is no longer tested. @heuristic */
const NARROW_TOTAL = 0.001;
/** A variable with more states than this loses them sooner as S is split. @heuristic */
const FEW_STATES = 4;

/** Any move is a sound test, since its gain is enclosed. A poor choice of moves only leaves more to the certificate. */
export class Dominance {
  private readonly system: KktSystem;
  private readonly leaps: Leaps | null;
  private readonly moves: Move[][];

  constructor(system: KktSystem, leaps: Leaps | null) {
    this.system = system;
    this.leaps = leaps;
    this.moves = system.mvi.terms.map(gridOn);
  }

  /** False if some variable has no state left. */
  prune(box: Box): boolean {
    const { total } = this.system;
    const isNarrow = width(rangeIn(box, total)) < NARROW_TOTAL * box.upper[total];
    return this.pruneAmong(box, (j) => {
      const count = box.states[j].length;
      // Leaps leave little for this test, except where S may be 0, since nothing need bound how earnings bend there.
      if (this.leaps?.covers(j)) return box.lower[total] === 0 && count <= FEW_STATES;
      // By now a variable with one state has passed this test several times, and the certificate will test it again.
      return count > 1 || !isNarrow;
    });
  }

  /** For a box that can be reduced no further. Leaps understate what a long move gains, and this test does not. */
  pruneAfterLeaps(box: Box): boolean {
    return this.pruneAmong(box, (j) => this.leaps?.covers(j) === true);
  }

  private pruneAmong(box: Box, isTested: (j: number) => boolean): boolean {
    const { blocks, mvi } = this.system;
    const uses = mvi.constraints.map((constraint) => formRange(constraint, box.lower, box.upper));
    return blocks.every((block) =>
      block.variables.filter(isTested).every((j) => {
        const moves = this.moves[j].concat(this.nearbyMoves(box, j));
        const allowed = (state: State): Move[] =>
          uses.length === 0 ? moves : moves.filter(({ to }) => this.isFeasible(j, state, to, uses));
        const kept = box.states[j].filter((state) => !this.isBeaten(box, block, state, allowed(state)));
        return keepStates(box, j, kept);
      }),
    );
  }

  /** The variable's other states, and a move of the size of S, which the grid lacks when S is tiny. */
  private nearbyMoves(box: Box, j: number): Move[] {
    const total = box.upper[this.system.total];
    const moveTo = (to: number, piece: Piece): Move => ({ to, value: valueAt(piece, to), piece });
    return [
      ...box.states[j].flatMap((state) => (state.piece ? moveTo(midpoint(state), state.piece) : [])),
      ...this.system.mvi.terms[j].filter(({ lo, hi }) => lo < total && total < hi).map((piece) => moveTo(total, piece)),
    ];
  }

  private isFeasible(j: number, state: State, to: number, uses: readonly Interval[]): boolean {
    return this.system.charges[j].every(({ index, weight }) => {
      const k = index - this.system.firstMultiplier;
      const { min, max } = this.system.mvi.constraints[k];
      const change = scale(subtract(exactly(to), state), weight);
      return (change.hi <= 0 || uses[k].hi + change.hi <= max) && (change.lo >= 0 || uses[k].lo + change.lo >= min);
    });
  }

  private isBeaten(box: Box, { variables, price, own }: SummedBlock, state: State, moves: readonly Move[]): boolean {
    const { conduct = 1, forward = 0 } = price.perception ?? {};
    const without = (whole: Interval, part: Interval = state): Interval => {
      const { lo, hi } = subtract(whole, part);
      return { lo: Math.max(lo, 0), hi: Math.max(hi, 0) };
    };
    const total = rangeIn(box, this.system.total);
    const held = variables.length === 1 ? state : rangeIn(box, own);
    const others = without(total, scale(state, conduct));
    const partners = variables.length === 1 ? exactly(0) : without(held);

    noteWork(WORK_OF_A_ROW * moves.length);
    let best: Move | undefined;
    let most = -Infinity;
    for (const move of moves) {
      const worth = (partners.lo + move.to - forward) * price.value(others.hi + conduct * move.to) - move.value;
      if (worth > most) {
        best = move;
        most = worth;
      }
    }
    if (!best) return false;
    const to = exactly(best.to);
    const after = price.earnings(add(partners, to), add(others, scale(to, conduct)));
    const before = price.earnings(held, total);
    const cost = valuesOn(best.piece, to);
    const saved = state.piece ? valuesOn(state.piece, state) : exactly(state.value);
    const gain = subtract(add(after, saved), add(before, cost));
    return gain.lo > COMPOUNDED * (Math.abs(after.lo) + magnitude(before) + magnitude(cost));
  }
}

function gridOn(term: Piecewise): Move[] {
  return term.flatMap((piece) => {
    const steps = piece.lo === piece.hi ? 0 : Math.ceil(STEPS / term.length);
    return Array.from({ length: steps + 1 }, (_, k) => {
      const to = k === steps ? piece.hi : piece.lo + (piece.hi - piece.lo) * (k / steps) ** 2;
      return { to, value: valueAt(piece, to), piece };
    });
  });
}
