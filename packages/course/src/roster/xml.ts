/**
 * Finds tags in the XML of an .xlsx roster, for details that the library read-excel-file does not
 * expose: number formats, and hidden sheets, rows and columns.
 */

/** A quoted value may hold ">", but never "<". */
const OPENING_TAG = /<(?:\w+:)?(\w+)\s(?:[^<>"']|"[^<"]*"|'[^<']*')*/g;
const ATTRIBUTE = /\s(?:\w+:)?(\w+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;

/** Returns the opening tags of this name that have attributes, in any namespace. */
export function tagsNamed(xml: string, name: string): string[] {
  const tags: string[] = [];
  for (const [tag, found] of xml.matchAll(OPENING_TAG)) if (found === name) tags.push(tag);
  return tags;
}

export function attributeOf(tag: string, name: string): string | undefined {
  const found = [...tag.matchAll(ATTRIBUTE)].find(([, key]) => key === name);
  return found?.[2] ?? found?.[3];
}
