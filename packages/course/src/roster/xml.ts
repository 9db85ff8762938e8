/** Picks tags out of a workbook's XML, for the few facts that the library does not report. */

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
