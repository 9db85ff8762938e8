/** Works out whose each kernel is, in a folder that came from a course site or another grader. */
import { readdir, stat } from "node:fs/promises";
import { basename, join } from "node:path";
import type { Person } from "#protocol";

export type Student = Pick<Person, "login" | "name" | "email" | "studentId">;
export type Placement = { file: string; login: string } | { file: string; problem: string };

const KERNEL = /(mykernel1|mycode1)([-_ (][^/]*)?\.(ts|c)$/i;
const SOURCE = /(?<!\.d)\.(ts|c)$/i;
const NOT_STUDENT_WORK = /^(\.|__MACOSX$|node_modules$)/;
const DEEPEST = 5;

const lettersOf = (name: string): string =>
  name
    .normalize("NFD")
    .replace(/[^\p{L}\p{N}]/gu, "")
    .toLowerCase();

/** Course sites write "Ana Maria Example" as it is, or as "exampleanamaria". */
function spellingsOf(name: string): string[] {
  const words = name.split(" ");
  return words.map((_, at) => lettersOf([...words.slice(at), ...words.slice(0, at)].join("")));
}

/** Gives the logins that a file's or a folder's name could mean, by the strongest sign in it. */
function createOwnerFinder(students: readonly Student[]): (name: string) => string[] {
  const owners = new Map<string, string[]>();
  for (const { login, name, email, studentId } of students) {
    const keys = [
      `login ${login}`,
      ...(email === null ? [] : [`login ${email.toLowerCase()}`]),
      ...(studentId === null ? [] : [`id ${studentId.toLowerCase()}`]),
      ...spellingsOf(name).map((spelling) => `name ${spelling}`),
    ];
    for (const key of new Set(keys)) owners.set(key, [...(owners.get(key) ?? []), login]);
  }
  return (name) => {
    const whole = name.normalize("NFC").replace(SOURCE, "").toLowerCase();
    const pieces = whole.replace(/[-_ ]*(mykernel1|mycode1).*$/, "").split("_");
    // A course site begins a name with its own numbers, which must not be taken for student ids.
    const withLetters = pieces.filter((piece) => /\p{L}/u.test(piece));
    const [first = ""] = pieces;
    const signs = [
      [`login ${whole}`, `id ${whole}`, `login ${pieces.join("_")}`, `id ${pieces.join("_")}`],
      [`name ${lettersOf(pieces.join(""))}`],
      [
        ...withLetters.flatMap((piece) => [`login ${piece}`, `id ${piece}`]),
        `name ${lettersOf(first)}`,
      ],
      // As in "pa1-aexample".
      [`login ${whole.replace(/^[^-_]*\d[-_]/, "")}`],
    ];
    const found = signs.map((keys) => new Set(keys.flatMap((key) => owners.get(key) ?? [])));
    return [...(found.find((logins) => logins.size > 0) ?? [])];
  };
}

async function entriesOf(folder: string): Promise<string[]> {
  const names = await readdir(folder);
  return names.filter((name) => !NOT_STUDENT_WORK.test(name)).sort();
}

/** Links are not followed: one in a student's folder could point at any file of the staff's. */
async function sourcesIn(folder: string, depth = 1): Promise<string[]> {
  const found: string[] = [];
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    if (NOT_STUDENT_WORK.test(entry.name)) continue;
    const path = join(folder, entry.name);
    if (entry.isFile() && SOURCE.test(entry.name)) found.push(path);
    if (entry.isDirectory() && depth < DEEPEST) found.push(...(await sourcesIn(path, depth + 1)));
  }
  return found.sort();
}

function chooseKernel(login: string, entries: string[], sources: string[]): Placement {
  const named = sources.filter((path) => KERNEL.test(basename(path)));
  const [file, ...others] = named.length > 0 ? named : sources;
  if (file === undefined) {
    return { file: entries.join(", "), problem: `It is ${login}'s, but has no .ts or .c file.` };
  }
  if (others.length === 0) return { file, login };
  return { file, problem: `${login} also has ${others.join(", ")}. Keep one.` };
}

export async function placeFiles(
  folder: string,
  students: readonly Student[],
): Promise<Placement[]> {
  const ownersOf = createOwnerFinder(students);
  const names = await entriesOf(folder);
  const work = new Map<string, { entries: string[]; sources: string[] }>();
  const unplaced: Placement[] = [];
  for (const name of names) {
    const path = join(folder, name);
    const isFolder = (await stat(path)).isDirectory();
    const [login, ...others] = ownersOf(isFolder ? name : name.replace(/\.\w+$/, ".ts"));
    // Unpacking an archive often adds a folder round everything.
    if (isFolder && login === undefined && names.length === 1) return placeFiles(path, students);
    const sources = isFolder ? await sourcesIn(path) : SOURCE.test(name) ? [path] : [];
    if (login !== undefined && others.length === 0) {
      const before = work.get(login) ?? { entries: [], sources: [] };
      work.set(login, {
        entries: [...before.entries, path],
        sources: before.sources.concat(sources),
      });
    } else if (sources.length > 0) {
      const problem =
        login === undefined
          ? "No active student has this login, email, id or name."
          : `It could belong to ${[login, ...others].join(" or ")}.`;
      unplaced.push({ file: path, problem });
    }
  }
  const placed = [...work].map(([login, found]) =>
    chooseKernel(login, found.entries, found.sources),
  );
  return [...placed, ...unplaced];
}
