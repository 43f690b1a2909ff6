/** The arguments that several commands share. */
import * as Args from "@oclif/core/args";
import type { Market } from "../../games/kinds.js";
import { GAMES } from "../../games/kinds.js";
import { InputError } from "../../model/errors/input-error.js";
import { quote } from "../../model/errors/problems.js";
import { suggestion } from "../../model/errors/suggest.js";

/** Left to itself, oclif takes whatever is piped in for an argument that is missing. */
export const word = Args.custom<string>({ ignoreStdin: true });

export const ABOUT_MODEL = "a model file, or a table of firms or shares alone; - reads what is piped in";
export const ABOUT_GAME = `the game that the firms play: ${GAMES.join(" or ")}`;

export const MODEL_ARGUMENT = { model: word({ description: ABOUT_MODEL, required: true }) };

export function gameNamed(name: string): Market["game"] {
  const game = GAMES.find((each) => each === name);
  if (game) return game;
  throw new InputError({ cause: `There is no game ${quote(name)}.`, remedy: suggestion(name, GAMES) });
}
