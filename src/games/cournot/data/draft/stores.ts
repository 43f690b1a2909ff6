/** Batteries and pumped storage, which a list sets among its generators though they sell only what they have bought. */
import type { Draft, Survey } from "../../../../model/declarations/draft.js";
import { quoteSome } from "../../../../model/errors/problems.js";

const HEADER_OF_A_KIND = /tech|type|fuel|carrier|source|categor|class|mover/i;
/** A reservoir that rivers fill is called storage too, and is a generator. */
const STORE = /batter|\bbess\b|pump(ed)?[ _-]?(hydro|stor|speicher)|^(phs|(energy[ _])?storage)$|flywheel/i;

/** A store that is given a cost is taken at its word. At none it would be an endless source of free energy. */
export function questionStores(costs: readonly (number | null)[] | undefined, survey: Survey, draft: Draft): void {
  const isStore = (text: string | null): text is string => text !== null && STORE.test(text);
  const kinds = survey.columns.find(({ header, texts }) => HEADER_OF_A_KIND.test(header) && texts.some(isStore));
  if (!kinds) return;
  const { header, texts } = kinds;
  const stores = [...new Set(texts.filter(isStore))];
  const what = `Rows marked ${quoteSome(stores)} store energy, and sell only what they have bought.`;
  const isFree = texts.some((text, row) => isStore(text) && costs?.[row] === 0);
  if (!isFree || texts.every(isStore) || header in draft.where) {
    draft.gaps.push(`${what} They count as generators, so their cost must allow for charging.`);
    return;
  }
  const without = JSON.stringify({ not: stores });
  const why = `${what} To count them as generators at no cost, delete this entry. To leave them out, give ${without}.`;
  draft.leaveOpen("where", header, why);
}
