/**
 * Works out whose each kernel is, in a folder that came from a course site or another grader.
 * It is here because the command and the dashboard must place files alike.
 */
import type { Person } from "./schemas/people.ts";

type Student = Pick<Person, "login" | "name" | "email" | "studentId">;

export type Placement = { file: string; login: string } | { file: string; problem: string };

const KERNEL = /(mykernel1|mycode1)([-_ (][^/]*)?\.(ts|c)$/i;
const SOURCE = /(?<!\.d)\.(ts|c)$/i;

/** Hidden files, and what tools leave behind. */
export function isClutter(name: string): boolean {
  return name.startsWith(".") || name === "__MACOSX" || name === "node_modules";
}

function lettersOf(name: string): string {
  return name
    .normalize("NFD")
    .replace(/[^\p{L}\p{N}]/gu, "")
    .toLowerCase();
}

/** Course sites write "Ana Maria Example" as it is, or as "exampleanamaria". */
function spellingsOf(name: string): string[] {
  const words = name.split(" ");
  return words.map((_, at) => lettersOf([...words.slice(at), ...words.slice(0, at)].join("")));
}

function addTo(groups: Map<string, string[]>, key: string, value: string): void {
  const group = groups.get(key);
  if (group === undefined) groups.set(key, [value]);
  else group.push(value);
}

/** Gives the logins that a name could mean, by the strongest sign in it. */
function createOwnerFinder(students: readonly Student[]): (name: string) => string[] {
  const owners = new Map<string, string[]>();
  for (const { login, name, email, studentId } of students) {
    addTo(owners, `login ${login}`, login);
    if (email !== null) addTo(owners, `login ${email.toLowerCase()}`, login);
    if (studentId !== null) addTo(owners, `id ${studentId.toLowerCase()}`, login);
    for (const spelling of spellingsOf(name))
      if (spelling) addTo(owners, `name ${spelling}`, login);
  }
  const asLoginOrId = (text: string): string[] => [`login ${text}`, `id ${text}`];
  return (name) => {
    const whole = name.normalize("NFC").toLowerCase();
    const stem = whole.replace(/[-_ ]*(mykernel1|mycode1).*$/, "");
    const pieces = stem.split("_");
    const signs = [
      asLoginOrId(whole),
      asLoginOrId(stem),
      [`name ${lettersOf(stem)}`],
      // Course sites add numbers of their own, which must not be taken for student ids.
      [
        ...pieces.filter((piece) => /\p{L}/u.test(piece)).flatMap(asLoginOrId),
        `name ${lettersOf(pieces[0] ?? "")}`,
      ],
      // As in "pa1-aexample".
      [`login ${whole.replace(/^[^-_]*\d[-_]/, "")}`],
    ];
    const found = signs.map((keys) => new Set(keys.flatMap((key) => owners.get(key) ?? [])));
    return [...(found.find((logins) => logins.size > 0) ?? [])];
  };
}

function chooseKernel(login: string, files: string[]): Placement {
  const sources = files.filter((path) => SOURCE.test(path));
  const named = sources.filter((path) => KERNEL.test(path));
  const [file, ...others] = named.length > 0 ? named : sources;
  if (file === undefined) {
    return { file: files[0] ?? "", problem: `${login} has no .ts or .c file.` };
  }
  if (others.length === 0) return { file, login };
  return { file, problem: `${login} also has ${others.join(", ")}. Keep one.` };
}

/**
 * `paths` are of all the files below the folder, with "/" between their parts. The outermost part
 * that names a student decides, so folders round the class's files do no harm.
 */
export function placeFiles(paths: readonly string[], students: readonly Student[]): Placement[] {
  const ownersOf = createOwnerFinder(students);
  const work = new Map<string, string[]>();
  const strays: Placement[] = [];
  for (const file of paths.toSorted()) {
    const parts = file.split("/");
    if (parts.some(isClutter)) continue;
    const names = parts.with(-1, (parts.at(-1) ?? "").replace(/\.\w+$/, ""));
    const owners = names.map(ownersOf).find((logins) => logins.length > 0) ?? [];
    const [login] = owners;
    if (login !== undefined && owners.length === 1) {
      addTo(work, login, file);
    } else if (SOURCE.test(file)) {
      const problem =
        login === undefined
          ? "No active student has this login, email, id or name."
          : `It could belong to ${owners.join(" or ")}.`;
      strays.push({ file, problem });
    }
  }
  return [...[...work].map(([login, files]) => chooseKernel(login, files)), ...strays];
}
