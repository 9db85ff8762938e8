/**
 * A person has one field for their sections, which may list several. A roster's import joins them as
 * "A00, A01", and Canvas writes "A00 and A01".
 */

type InSections = { section: string | null };

const withDelimiters = (list: string): string =>
  `, ${list.toLowerCase().replace(/,? and /g, ", ")}, `;

/** Whether `name` is one of the person's sections, in any letter case. */
export function isInSection({ section }: InSections, name: string): boolean {
  return section !== null && withDelimiters(section).includes(withDelimiters(name));
}

/** Returns the sections' names, sorted. It does not split at a bare "and", which one name may contain. */
export function sectionsOf(people: readonly InSections[]): string[] {
  const names = people.flatMap(({ section }) => section?.split(/, (?:and )?/) ?? []);
  return [...new Set(names)].sort();
}
