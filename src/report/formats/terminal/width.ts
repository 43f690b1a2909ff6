/** Text measured in terminal cells, of which 東 takes two and a combining accent none. */
import stringWidth from "string-width";

export function widthOf(text: string): number {
  return /^[ -~]*$/.test(text) ? text.length : stringWidth(text);
}

export function pad(text: string, width: number, align: "left" | "right"): string {
  const space = " ".repeat(Math.max(0, width - widthOf(text)));
  return align === "left" ? text + space : space + text;
}

/** The longest start of the text that fits, though never less than a character. */
function startOf(text: string, width: number): string {
  let start = "";
  for (const character of text) {
    if (start !== "" && widthOf(start + character) > width) break;
    start += character;
  }
  return start;
}

/** Cuts from the middle, since similar names tend to differ at the end. */
export function shorten(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  const reversed = (words: string): string => Array.from(words).reverse().join("");
  const end = reversed(startOf(reversed(text), Math.floor(width / 3)));
  return `${startOf(text, width - 1 - widthOf(end))}…${end}`;
}

export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  let line = "";
  for (const word of text.split(" ")) {
    if (line !== "" && widthOf(`${line} ${word}`) <= width) {
      line += ` ${word}`;
      continue;
    }
    if (line !== "") lines.push(line);
    line = word;
    while (widthOf(line) > width) {
      const start = startOf(line, width);
      lines.push(start);
      line = line.slice(start.length);
    }
  }
  return [...lines, line];
}
