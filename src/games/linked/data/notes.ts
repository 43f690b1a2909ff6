/** Notes on linked markets that are valid, but may not mean what their author thinks. */

import { quoteSome } from "../../../model/errors/problems.js";
import { NameIndex } from "../../../model/names/name-index.js";
import { type NoteCode, noteOf, type TableNote } from "../../../model/notes.js";
import { addedCosts } from "../../cournot/data/notes.js";
import type { LinkedMarket } from "./market.js";

export function linkedNotes(market: LinkedMarket, lineOf: (row: number) => number): TableNote[] {
  const { firms, routes, hubs, lines = [] } = market;
  const notes = addedCosts(firms, lineOf);
  const say = (code: NoteCode, text: string): number => notes.push(noteOf(code, text));
  if (routes && firms.some((plant) => plant.market !== undefined))
    say("home-unused", "a plant's market has no effect beside routes: it sells only where it has a route.");

  const named = new NameIndex((routes ?? []).flatMap(({ hub }) => hub ?? []));
  const spare = (hubs ?? []).map(({ hub }) => hub).filter((hub) => !named.find(hub));
  if (!hubs && named.names.length > 0)
    say("hubs-unlimited", 'its routes name hubs, but the model has no "hubs" table, so no hub has a limit.');
  if (spare.length > 0)
    say("hubs-unused", `no route passes through ${quoteSome(spare)}, which therefore limits nothing.`);

  const oneWay = lines.filter((line) => line.reverse_capacity === undefined && line.reactance === undefined);
  const ends = new Set(oneWay.map(({ from, to }) => `${from}\0${to}`));
  const twice = oneWay.find(({ from, to }) => ends.has(`${to}\0${from}`));
  if (twice)
    say(
      "lines-both-ways",
      `${twice.from} and ${twice.to} have a line listed each way. Each carries flow in both directions, so their capacities add up. For a limit each way, give one line with a reverse_capacity.`,
    );
  if (lines.length > 0 && lines.every(({ capacity }) => capacity === undefined))
    say("lines-unlimited", "no line of its model has a capacity, so all are unlimited.");
  return notes;
}
