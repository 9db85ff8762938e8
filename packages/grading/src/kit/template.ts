/**
 * Fills in the templates of a kit, which is the set of files that students get for an assignment.
 * The tags are three of Mustache's: `{{name}}`, `{{#name}}…{{/name}}` for text that is kept only if
 * the value is truthy, and `{{^name}}…{{/name}}` for text that is kept only if it is falsy. Unlike
 * Mustache, this refuses a name that it does not know, so that a typo cannot silently remove a rule
 * from the text that students read.
 */
import { formatWithCommas } from "#umix";

export type KitValue = string | number | boolean;

export class TemplateError extends Error {
  override readonly name = "TemplateError";
}

const MAX_OUTPUT_LENGTH = 1024 * 1024;

const TAG = /\{\{([#^/]?)([\w.-]{1,100})\}\}/g;
const STANDALONE_SECTION_TAG = /^(\{\{[#^/][\w.-]{1,100}\}\})\r?\n/gm;

function valueOf(values: ReadonlyMap<string, KitValue>, name: string): KitValue {
  const value = values.get(name);
  if (value !== undefined) return value;
  throw new TemplateError(
    `The template uses the unknown name "${name}". The known names are ${[...values.keys()].join(", ")}.`,
  );
}

/**
 * Fills in the template. The text of a `#` section is dropped if its value is false, 0 or empty. A
 * section's tag that is alone on a line does not leave an empty line behind.
 */
export function fillIn(template: string, values: ReadonlyMap<string, KitValue>): string {
  const text = template.replace(STANDALONE_SECTION_TAG, "$1");
  const open: { name: string; isShown: boolean }[] = [];
  let filled = "";
  let end = 0;
  for (const { 0: tag, 1: sign, 2: name = "", index } of text.matchAll(TAG)) {
    const isShown = open.at(-1)?.isShown ?? true;
    if (isShown) filled += text.slice(end, index);
    end = index + tag.length;
    const value = valueOf(values, name);
    if (sign === "/") {
      if (open.pop()?.name !== name)
        throw new TemplateError(`${tag} does not match the innermost open section.`);
    } else if (sign !== "") {
      open.push({ name, isShown: isShown && Boolean(value) === (sign === "#") });
    } else if (isShown) {
      filled += typeof value === "number" ? formatWithCommas(value, 2) : String(value);
    }
    if (filled.length > MAX_OUTPUT_LENGTH)
      throw new TemplateError(
        `The text would have over ${formatWithCommas(MAX_OUTPUT_LENGTH)} characters.`,
      );
  }
  const [unclosed] = open;
  if (unclosed) throw new TemplateError(`The section "${unclosed.name}" is never closed.`);
  return filled + text.slice(end);
}
