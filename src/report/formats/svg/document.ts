/**
 * As much of a DOM as Plot draws with. A full one makes an object of every attribute, which doubles the time for a chart, and is
 * too slow to follow a slider.
 */

const SVG = "http://www.w3.org/2000/svg";

/** The attributes that hold positions. Hundredths of a pixel are enough, and halve the file. */
const POSITIONS = new Set(["d", "x", "y", "x1", "y1", "x2", "y2", "cx", "cy", "width", "height", "transform"]);

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

export function escaped(words: string): string {
  return words.replace(/[&<>"]/g, (character) => ENTITIES[character]);
}

export class SvgElement {
  readonly nodeType = 1;
  readonly namespaceURI = SVG;
  readonly ownerDocument = SVG_DOCUMENT;
  readonly tagName: string;
  private readonly attributes = new Map<string, string>();
  private children: (SvgElement | string)[] = [];

  constructor(tagName: string) {
    this.tagName = tagName;
  }

  set textContent(text: unknown) {
    this.children = [String(text)];
  }

  setAttribute(name: string, value: unknown): void {
    this.attributes.set(name, String(value));
  }

  removeAttribute(name: string): void {
    this.attributes.delete(name);
  }

  appendChild(child: SvgElement): SvgElement {
    this.children.push(child);
    return child;
  }

  insertBefore(child: SvgElement, next: SvgElement | null): SvgElement {
    this.children.splice(next ? this.children.indexOf(next) : this.children.length, 0, child);
    return child;
  }

  /** A chart is one picture with one name, so the names that Plot gives its parts are left out. */
  markup(isRoot = true): string {
    let text = `<${this.tagName}`;
    for (const [name, value] of this.attributes)
      if (isRoot || name !== "aria-label")
        text += ` ${name}="${POSITIONS.has(name) ? value.replace(/(\.\d\d)\d+/g, "$1") : escaped(value)}"`;
    text += ">";
    for (const child of this.children) text += typeof child === "string" ? this.textOf(child) : child.markup(false);
    return `${text}</${this.tagName}>`;
  }

  private textOf(text: string): string {
    return this.tagName === "style" ? text : escaped(text);
  }
}

export const SVG_DOCUMENT = {
  createElementNS: (_namespace: string, tagName: string): SvgElement => new SvgElement(tagName),
  get documentElement(): SvgElement {
    return new SvgElement("html");
  },
};
