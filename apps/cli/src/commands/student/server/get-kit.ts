import { isClangInstalled, CLANG_MISSING_MESSAGE } from "#compiler-c/installed";
import { kindNamed, languagesOf, siblingPartName } from "#kinds";
import { ApiError, assignmentNameSchema } from "#protocol";
import { filesInLanguage } from "#student";
import { LANGUAGE_NAMES, type Kind, type Language } from "#umix";
import { asFailure, Failure, UsageFailure } from "../../../failure.ts";
import { connect } from "../../../login/connect.ts";
import type { Login } from "../../../login/saved-login.ts";
import { escapeLine } from "../../../terminal/escape.ts";
import { print, printWarning } from "../../../terminal/print.ts";
import { assignmentOf, bundledKitRecord, readKitRecord, type KitRecord } from "../folder/kit.ts";
import { withSupportFiles } from "../folder/support-files.ts";
import { writeKit, type KitChanges } from "../folder/write-kit.ts";
import { credentialsForKit } from "./folder-server.ts";
import { timeoutOption } from "./timeout.ts";

export interface GetKitOptions {
  assignment?: string;
  language?: Language;
}

/**
 * Downloads or updates the kit (the starter files) of an assignment. `kinds` has one entry for each
 * of the assignment's parts.
 */
export async function getKit(kinds: [Kind, ...Kind[]], options: GetKitOptions): Promise<void> {
  const [firstPart] = kinds;
  const name = await assignmentOf(siblingPartName(options.assignment, firstPart), firstPart, ".");
  if (!assignmentNameSchema.safeParse(name).success) {
    throw new UsageFailure(
      `"${name}" is not a valid name for an assignment. A name looks like ${firstPart.grader}.`,
    );
  }
  // Inside the assignment's own folder, the kit is updated in place. Otherwise the command would
  // create pa1/pa1.
  const folder = (await readKitRecord("."))?.assignment === name ? "." : name;
  const kitServer = (await readKitRecord(folder))?.server;
  const login = await credentialsForKit(kitServer).catch(asFailure);
  const kits: KitRecord[] = [];
  for (const kind of kinds) {
    const assignment = siblingPartName(name, kind) ?? name;
    const existingKit = await readKitRecord(folder, kind);
    const language = options.language ?? kits[0]?.language ?? existingKit?.language;
    try {
      const hasLocalKit = assignment === kind.grader || existingKit !== null;
      const fetched = await kitFromServer(login, assignment, language, hasLocalKit);
      const server = kitServer ?? (login instanceof Failure ? undefined : login.url);
      kits.push(
        fetched ?? { ...(await kitOnThisMachine(kind, assignment, language, existingKit)), server },
      );
    } catch (error) {
      // Failing to get a later part's kit is only a warning, because a course may assign just the
      // first part.
      if (kind === firstPart) throw error;
      printWarning(asFailure(error).message);
    }
  }

  if (login instanceof Failure && kitServer !== undefined) {
    printWarning(`${login.message} Using the kit that is on this machine.\n${login.hint}`);
  }

  const changes: KitChanges = { added: [], updated: [], kept: [], conflicts: [] };
  let total = 0;
  for (const kit of kits) {
    const files = withSupportFiles(kit.files, kindNamed(kit.kind), kit.language);
    const { added, updated, kept, conflicts } = await writeKit(folder, { ...kit, files });
    changes.added.push(...added);
    changes.updated.push(...updated);
    changes.kept.push(...kept);
    changes.conflicts.push(...conflicts);
    total += Object.keys(files).length;
  }
  printKitChanges(folder, changes, total, firstPart);
  if (kits[0]?.language === "c" && !isClangInstalled()) {
    print(`\n${CLANG_MISSING_MESSAGE}\nYou can turn in your work without the C compiler.`);
  }
}

/**
 * Fetches the kit. If there is no usable login or the request fails, returns null when this machine
 * has a copy to use instead (`hasLocalKit`), and otherwise throws. It always throws if the server
 * answers that the assignment is missing, forbidden or not offered in `language`.
 */
async function kitFromServer(
  login: Login | Failure,
  assignment: string,
  language: Language | undefined,
  hasLocalKit: boolean,
): Promise<KitRecord | null> {
  if (login instanceof Failure) {
    if (hasLocalKit) return null;
    throw login;
  }
  try {
    return await fetchKit(login, assignment, language);
  } catch (error) {
    const isRefusal = error instanceof ApiError && ["not-found", "forbidden"].includes(error.code);
    if (!hasLocalKit || isRefusal || error instanceof Failure) throw error;
    printWarning(`${asFailure(error).message} Using the kit that is on this machine.`);
    return null;
  }
}

/**
 * Returns the kit to use without a server. A kit that was fetched from the course earlier wins over
 * the bundled one, so that the course's changes are not undone.
 */
async function kitOnThisMachine(
  kind: Kind,
  assignment: string,
  wanted: Language | undefined,
  existingKit: KitRecord | null,
): Promise<KitRecord> {
  const offered = languagesOf(kind);
  const language = wanted ?? (offered.includes("typescript") ? "typescript" : "c");
  if (!offered.includes(language))
    throw new Failure(
      `${assignment} is not available in ${LANGUAGE_NAMES[language]}.`,
      "Choose the other language with --language.",
    );
  if (existingKit?.language === language && existingKit.kitVersion !== null) return existingKit;
  return { ...(await bundledKitRecord(kind, language)), assignment };
}

async function fetchKit(
  login: Login,
  assignment: string,
  wanted: Language | undefined,
): Promise<KitRecord> {
  const client = await connect(login);
  const request = { params: { assignment }, ...timeoutOption(10) };
  const { languages, kind } = await client.getAssignment(request);
  const language = wanted ?? (languages.includes("typescript") ? "typescript" : "c");
  const { version, files: allFiles, terms } = await client.getKit(request);
  const files = filesInLanguage(allFiles, language);
  if (!languages.includes(language) || Object.keys(files).length === 0) {
    throw new Failure(`Your course does not offer ${assignment} in ${LANGUAGE_NAMES[language]}.`);
  }
  return {
    version: 1,
    assignment,
    kind: kindNamed(kind).name,
    language,
    kitVersion: version,
    server: login.url,
    files,
    terms,
  };
}

function printKitChanges(folder: string, changes: KitChanges, total: number, kind: Kind): void {
  const { added, updated, kept, conflicts } = changes;
  const place = folder === "." ? "This folder" : `${folder}/`;
  if (added.length === total && folder !== ".") {
    const firstExercise = added.find((name) => /a\.(ts|c)$/.test(name));
    print(
      `Created ${place} with a skeleton of your ${kind.noun}. README.md there says what to do.`,
    );
    if (firstExercise) print(`\n  cd ${folder}\n  umix run ${escapeLine(firstExercise)}`);
    return;
  }
  if (added.length + updated.length + conflicts.length === 0) print(`${place} is up to date.`);
  if (added.length > 0) print(escapeLine(`Added: ${added.join(", ")}`));
  if (updated.length > 0) print(escapeLine(`Updated: ${updated.join(", ")}`));
  for (const { name, copy } of conflicts) {
    print(escapeLine(`The course has changed ${name}, and so have you. Yours is kept.`));
    print(escapeLine(`  The course's new copy is ${copy}: carry its changes over to yours.`));
  }
  if (kept.length > 0) {
    print(escapeLine(`Kept, because you have changed them: ${kept.join(", ")}`));
    print(
      `To get the original of one of these files, rename your copy and run getprogram${kind.number} again.`,
    );
  }
}
