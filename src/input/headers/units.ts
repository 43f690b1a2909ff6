/** The units that a header may name, and how a run of its tokens is read as one: an amount, a scale, and "per" what. */
import { type Amount, BTU_PER_MWH, GJ_PER_MWH, type Measure, type Unit } from "../../model/declarations/likeness.js";

const KJ_PER_KCAL = 4.1868;
const KILO = 1000;
const MEGA = KILO * KILO;
const GIGA = KILO * MEGA;
const GALLONS_PER_CUBIC_METRE = 264.172;
const BARRELS_PER_CUBIC_METRE = 6.28981;
const CUBIC_FEET_PER_CUBIC_METRE = 35.3147;
const POUNDS_PER_TONNE = 2204.62;

/** Each size with its spellings. One that ends in `?` is also a common word or letter, and needs a unit's setting. */
const SIZES: Readonly<Record<Measure, Readonly<Record<string, number>>>> = {
  money: {
    "usd eur gbp chf aud cad nzd jpy cny rmb inr sek nok dkk pln czk brl zar mxn krw dollar euro dol rupee rs? yen": 1,
    "cent pence paise öre øre ct? c? p? ¢": 1 / 100,
    millidollar: 1 / KILO,
    "keur kusd kgbp teur": KILO,
    "meur musd mgbp eurm usdm gbpm": MEGA,
  },
  percent: { "% percent percentage pct pc? perc prozent": 1 / 100 },
  power: { "w?": 1 / MEGA, "kw kilowatt": 1 / KILO, "mw megawatt": 1, "gw gigawatt": KILO },
  energy: {
    wh: 1 / MEGA,
    kwh: 1 / KILO,
    mwh: 1,
    gwh: KILO,
    twh: MEGA,
    kj: 1 / GJ_PER_MWH / MEGA,
    mj: 1 / GJ_PER_MWH / KILO,
    gj: 1 / GJ_PER_MWH,
    tj: KILO / GJ_PER_MWH,
    kcal: KJ_PER_KCAL / GJ_PER_MWH / MEGA,
    btu: 1 / BTU_PER_MWH,
    therm: MEGA / 10 / BTU_PER_MWH,
    "mmbtu dth dekatherm": MEGA / BTU_PER_MWH,
  },
  mass: {
    "g? gram?": 1 / MEGA,
    "kg kilo kilogram": 1 / KILO,
    "lb lbs": 1 / POUNDS_PER_TONNE,
    "oz ounce": 1 / 16 / POUNDS_PER_TONNE,
    "t? ton tonne tco2": 1,
    kt: KILO,
    "mt?": MEGA,
  },
  volume: {
    "l? litre liter ltr": 1 / KILO,
    "hl hectolitre hectoliter": 1 / 10,
    m3: 1,
    "gal gallon": 1 / GALLONS_PER_CUBIC_METRE,
    "bbl barrel": 1 / BARRELS_PER_CUBIC_METRE,
    mcf: KILO / CUBIC_FEET_PER_CUBIC_METRE,
    bcm: GIGA,
  },
  count: { "unit? piece? pcs item? pack? case? eq? # passenger? subscriber? customer? vehicle?": 1 },
  time: { "h? hr? hour?": 1, "d? day?": 24, "week? wk?": 168, "month?": 730, "a? y? yr? year? annum": 8760 },
};

const SCALES: Readonly<Record<string, number>> = {
  "000 000s 1000 1000s thousand thou tsd k?": KILO,
  "000000 million mn mio mln mill? mil? mm? m?": MEGA,
  "billion bn mrd b?": GIGA,
};

export const SOME_CURRENCY: Amount = { measure: "money", size: 1, name: "¤" };

/** What a lookup by spelling gives. */
interface Spelled<Value> {
  readonly value: Value;
  readonly needsSetting: boolean;
}

function bySpelling<Value>(
  sizes: Readonly<Record<string, number>>,
  valueOf: (name: string, size: number) => Value,
): [string, Spelled<Value>][] {
  return Object.entries(sizes).flatMap(([spellings, size]) =>
    spellings.split(" ").map((spelling): [string, Spelled<Value>] => {
      const name = spelling.replace("?", "");
      return [name, { value: valueOf(name, size), needsSetting: name !== spelling }];
    }),
  );
}

const AMOUNTS = new Map(
  (Object.keys(SIZES) as Measure[]).flatMap((measure) =>
    bySpelling<Amount>(SIZES[measure], (name, size) => ({ measure, size, name })),
  ),
);
const SCALE_WORDS = new Map(bySpelling(SCALES, (_, size) => size));

const FORMS = new Map<string, Amount["form"]>([
  ...["th", "t", "thermal", "therm", "fuel"].map((word) => [word, "thermal"] as const),
  ...["e", "el", "elec", "electric"].map((word) => [word, "electric"] as const),
]);

/** A word, a number or a sign of a header. */
export interface Token {
  readonly text: string;
  /** It stands where a unit would: in brackets, or after "in". */
  readonly isSetApart: boolean;
}

function amountCalled(text = ""): Spelled<Amount> | undefined {
  const known = AMOUNTS.get(text);
  if (known) return known;
  if (/^\p{Sc}$/u.test(text)) return { value: { ...SOME_CURRENCY, name: text }, needsSetting: false };
  const [, name, suffix] = /^([kmgt]wh?)(th|t|el|e)$/.exec(text) ?? [];
  const plain = AMOUNTS.get(name);
  return plain && { ...plain, value: { ...plain.value, form: FORMS.get(suffix) } };
}

/** Whether a word is a unit as it stands, so that "MWh" is not split at its capitals. */
export function isUnitWord(text: string): boolean {
  return amountCalled(text) !== undefined || SCALE_WORDS.has(text);
}

/** The unit that starts at a token, if one does, and the token after it. */
export function unitAt(tokens: readonly Token[], start: number): { unit: Unit; end: number } | undefined {
  let at = start;
  let isSure = tokens[start].isSetApart;
  const take = <Value>(found: Spelled<Value> | undefined): Value | undefined => {
    if (!found) return undefined;
    at++;
    isSure ||= !found.needsSetting;
    return found.value;
  };
  const takeScale = (): number => take(SCALE_WORDS.get(tokens[at]?.text)) ?? 1;
  const takeAmount = (): Amount | undefined => {
    const amount = take(amountCalled(tokens[at]?.text));
    const form = FORMS.get(tokens[at]?.text);
    if (!form || (amount?.measure !== "energy" && amount?.measure !== "power")) return amount;
    at++;
    return { ...amount, form };
  };
  const takeDivisor = (after: Amount | undefined): Amount | undefined => {
    const [first, second] = tokens.slice(at).map(({ text }) => text);
    if (first === "per" || first === "/") {
      const before = at++;
      const count = /^\d+$/.test(second) && Number(second) > 0 ? Number(tokens[at++].text) : takeScale();
      const named = takeAmount() ?? (first === "per" && at < tokens.length ? counting(tokens[at++].text) : undefined);
      if (named) {
        isSure ||= first === "per";
        return { ...named, size: named.size * count };
      }
      at = before;
      return undefined;
    }
    // A name such as cost_eur_mwh leaves out the "per".
    const next = amountCalled(first);
    const divides = after && next && ![after, next.value].some(({ measure }) => measure === "percent");
    const isWord = (next?.needsSetting && next.value.measure === "count") || !isSure;
    // In "per train (MW)" the power is the amount.
    const isAmount = after?.measure === "count" && next?.value.measure === "power";
    return divides && !isWord && !isAmount && next.value.measure !== "money" ? takeAmount() : undefined;
  };

  const leading = takeScale();
  const amount = takeAmount();
  const scale = leading * takeScale();
  const per: Amount[] = [];
  for (let next = takeDivisor(amount); next; next = takeDivisor(next)) per.push(next);
  return at > start && isSure ? { unit: { amount, scale, per }, end: at } : undefined;
}

/** Whatever follows "per" is counted. */
function counting(name: string): Amount {
  return { measure: "count", size: 1, name };
}
