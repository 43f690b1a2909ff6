/** An element that Plot has drawn, as text to put in a page. */

/** The attributes that hold positions. Hundredths of a pixel are enough, and halve the file. */
const POSITIONS = new Set(["d", "x", "y", "x1", "y1", "x2", "y2", "cx", "cy", "width", "height", "transform"]);

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

export function escaped(words: string): string {
  return words.replace(/[&<>"]/g, (character) => ENTITIES[character]);
}

function attributeOf(element: Element, name: string): string {
  const value = element.getAttribute(name) ?? "";
  return ` ${name}="${POSITIONS.has(name) ? value.replace(/(\.\d\d)\d+/g, "$1") : escaped(value)}"`;
}

/** In Plot's charts an element holds either other elements or text. */
function insideOf(element: Element): string {
  const { children, localName } = element;
  if (children.length > 0) return Array.from(children, (child) => markupOf(child, false)).join("");
  return localName === "style" ? element.textContent : escaped(element.textContent);
}

/**
 * linkedom's own `outerHTML` would not do, since it leaves `&` and `<` bare in an attribute. A chart is one picture with one name,
 * so the names that Plot gives its parts are left out.
 */
export function markupOf(element: Element, isRoot = true): string {
  // linkedom lists the newest attribute first.
  const names = element.getAttributeNames().toReversed();
  const attributes = names.filter((name) => isRoot || name !== "aria-label").map((name) => attributeOf(element, name));
  return `<${element.localName}${attributes.join("")}>${insideOf(element)}</${element.localName}>`;
}
