/** What a header says of its unit: a measure, money, percent or thousands. */

const MEASURE = "[kmgt]?wh?|mmbtu|[kmg]?t|tons?|tonnes?|kg|bbl|units?|usd|eur|gbp|aud|chf|h|hour|day|year|\\p{Sc}|%";
const UNIT = `(?:${MEASURE})(?:[ _]?(?:/|per)?[ _]?(?:${MEASURE})){0,2}`;
const WHOLE_UNIT = new RegExp(`^(?:${UNIT}|[([][^()]*[)\\]])$`, "iu");
const TRAILING_UNIT = new RegExp(`[ _,]+(?:in[ _])?${UNIT}$`, "iu");

/** Longer text is no header, and is kept from the patterns above. */
const LONGEST_HEADER = 200;

/** "Capacity (MW)", "Capacity [MW]" and "Capacity_MW" are all "Capacity". */
export function withoutUnits(header: string): string {
  if (header.length > LONGEST_HEADER) return header;
  const unbracketed = header.normalize("NFKC").replace(/\([^()]*\)|\[[^[\]]*\]/g, "");
  return unbracketed.trim().replace(TRAILING_UNIT, "");
}

export function isUnit(text: string): boolean {
  return text.length <= LONGEST_HEADER && WHOLE_UNIT.test(text);
}

export function saysMoney(header: string): boolean {
  return /\p{Sc}|(\b|_)(usd|eur|gbp|chf|aud|cad|per[ _]unit)(\b|_)/iu.test(header);
}

export function saysPercent(header: string): boolean {
  return /%|percent/i.test(header);
}

/** Whether its numbers are in thousands, millions or billions. */
export function saysScaled(header: string): boolean {
  return /[([].{0,30}(000|thousand|million|billion|\b(mn|bn)\b|\b[km]\p{Sc}|\p{Sc}[km]\b)/iu.test(header);
}
