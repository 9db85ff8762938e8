/**
 * A person has one `section` field, which may list several sections. The roster import joins their
 * names as "A00, A01", and Canvas writes "A00 and A01".
 */

type HasSectionField = { section: string | null };

const withDelimiters = (list: string): string =>
  `, ${list.toLowerCase().replace(/,? and /g, ", ")}, `;

/** Whether `name` is one of the person's sections, in any letter case. */
export function isInSection({ section }: HasSectionField, name: string): boolean {
  return section !== null && withDelimiters(section).includes(withDelimiters(name));
}

/**
 * Returns the sections' names, sorted. It splits only at commas, because "and" can be part of a
 * section's name. So Canvas's "A00 and A01" is listed as one name.
 */
export function sectionsOf(people: readonly HasSectionField[]): string[] {
  const names = people.flatMap(({ section }) => section?.split(/, (?:and )?/) ?? []);
  return [...new Set(names)].sort();
}
