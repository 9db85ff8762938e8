/**
 * Looks up the students that a label, or the name of a file or folder, could refer to. A label is
 * the uploader's name or id, which a course site such as Canvas writes into a downloaded file's
 * name.
 */
import { KINDS } from "#kinds";
import type { ListedPerson } from "#protocol";
import type { UploadLabel } from "./labels.ts";

export type Student = Omit<ListedPerson, "role" | "section" | "hasToken">;

/**
 * This matches the file name that an assignment asks for, without its extension. It is not
 * anchored, because a student or a course site may add text before or after that name.
 */
const KERNEL_NAME = new RegExp(
  KINDS.flatMap(({ fileNames }) => fileNames.map((name) => name.replace(/\.\w+$/, ""))).join("|"),
  "i",
);

function normalizeName(name: string): string {
  return name
    .normalize("NFD")
    .replace(/[^\p{L}\p{N}]/gu, "")
    .toLowerCase();
}

/**
 * Returns each rotation of a name's words, without spaces, because course sites write "Ana Maria
 * Example" either in that order or as "exampleanamaria".
 */
function spellingsOf(name: string): string[] {
  const words = name.split(" ");
  return words.map((_, at) => [...words.slice(at), ...words.slice(0, at)].join(""));
}

const loginKey = (text: string): string => `login ${text.normalize("NFC").toLowerCase()}`;
const loginAndIdKeys = (text: string): string[] => [loginKey(text), `id ${text.toLowerCase()}`];
const nameKey = (text: string): string => `name ${normalizeName(text)}`;

export class StudentIndex {
  readonly #byKey = new Map<string, Student[]>();

  constructor(students: readonly Student[]) {
    for (const student of students) {
      const { login, name, email, studentId, canvasId } = student;
      const keys = [
        loginKey(login),
        email && loginKey(email),
        studentId && `id ${studentId.toLowerCase()}`,
        canvasId && `canvas ${canvasId}`,
        ...(normalizeName(name) === "" ? [] : spellingsOf(name).map(nameKey)),
      ];
      for (const key of keys) {
        if (key && !this.#byKey.get(key)?.push(student)) this.#byKey.set(key, [student]);
      }
    }
  }

  /**
   * Tries each group of keys in turn, and returns the students of the first group that matches
   * anyone.
   */
  #find(...groups: string[][]): Student[] {
    for (const keys of groups) {
      const found = new Set(keys.flatMap((key) => this.#byKey.get(key) ?? []));
      if (found.size > 0) return [...found];
    }
    return [];
  }

  /**
   * Returns the students that a course site's label could refer to. A match by id takes precedence
   * over a match by name.
   */
  findByLabel({ ids, names, siteId, canvas }: UploadLabel): Student[] {
    const byId = this.#find(...ids.map(loginAndIdKeys));
    const byName = this.#find(names.map(nameKey));
    if (canvas === undefined) return byId.length > 0 ? byId : byName;

    const [known] = this.#find([`canvas ${siteId}`]);
    // A student who has a different Canvas id is not the owner, even if the name matches.
    const namesakes = byName.filter(({ canvasId }) => !canvasId);
    if (known === undefined) return [...new Set([...byId, ...namesakes])];
    return byName.includes(known) ? [known] : [...new Set([known, ...byId])];
  }

  /** Looks up the name of a folder, or that of a file without its extension. */
  findByFileName(name: string): Student[] {
    const stem = name.split(KERNEL_NAME)[0]?.replace(/(?<![-_ ])[-_ ]+$/, "") ?? "";
    const pieces = stem.split("_");
    return this.#find(
      loginAndIdKeys(name),
      loginAndIdKeys(stem),
      [nameKey(stem)],
      // Parts that are only digits are skipped, since such a number could be a date or a version
      // and not a student id.
      [
        ...pieces.filter((piece) => /\p{L}/u.test(piece)).flatMap(loginAndIdKeys),
        nameKey(pieces[0] ?? ""),
      ],
      // The last attempt drops a prefix that names the assignment, as in "pa1-aexample".
      [loginKey(name.replace(/^[^-_]*\d[-_]/, ""))],
    );
  }
}
