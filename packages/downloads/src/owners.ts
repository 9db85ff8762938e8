/**
 * Finds the student that each file belongs to. The owner is taken from the outermost part of the
 * path that names a student, because students choose the inner parts themselves.
 */
import { fileNameOf, type DownloadFile } from "./files.ts";
import { METADATA_FILE, readMetadata } from "./gradescope.ts";
import { labelOf, MAX_FILE_NAME_LENGTH, type UploadLabel } from "./labels.ts";
import { StudentIndex, type Student } from "./students.ts";

/** A file that is known to be one student's. */
export interface OwnedFile {
  file: DownloadFile;
  login: string;
  /** The uploader's details that the course site wrote into the path, or null if there are none. */
  label: UploadLabel | null;
  /** This is the part of the path that the student chose, without what the course site added. */
  studentChosenPath: string;
}

/** A file with its owner, or with the reason why it has none. */
export type Ownership = OwnedFile | { file: DownloadFile; problem: string };

/**
 * The content of one of Gradescope's metadata files: the labels by folder, or a sentence that says
 * why it cannot be read.
 */
type Metadata = Map<string, UploadLabel[]> | string;

const NO_OWNER_MESSAGE =
  "Its path has no active student's login, email, id or name. Put it in a folder that is named after the student's login.";
/** Only this many leading parts of a path are searched for a student's name. */
const MAX_PATH_DEPTH = 32;

/** Assigns the file to its owner if exactly one student matches, and that student is active. */
function ownership(fileWithLabel: Omit<OwnedFile, "login">, owners: Student[]): Ownership {
  const { file, label } = fileWithLabel;
  const [owner, ...others] = owners;
  if (owner === undefined) return { file, problem: NO_OWNER_MESSAGE };
  if (others.length > 0) {
    const logins = owners.map(({ login }) => login).join(" or ");
    const remedy = label?.canvas
      ? " Import Canvas's grade book as the roster, so that their Canvas ids can tell them apart."
      : "";
    return { file, problem: `It could belong to ${logins}.${remedy}` };
  }
  if (!owner.active) return { file, problem: `${owner.login} is no longer in the course.` };
  return { ...fileWithLabel, login: owner.login };
}

/**
 * Returns the file's owner, or the reason why it has none. For a group's submission, the result has
 * an entry for each member.
 */
function ownersOf(
  file: DownloadFile,
  index: StudentIndex,
  metadata: Map<string, Metadata>,
): Ownership[] {
  const parts = file.path.split("/");
  let problem = NO_OWNER_MESSAGE;
  for (const [depth, part] of parts.slice(0, MAX_PATH_DEPTH).entries()) {
    const fileWithLabel = (label: UploadLabel | null): Omit<OwnedFile, "login"> => {
      return {
        file,
        label,
        studentChosenPath: [label?.originalFileName, ...parts.slice(depth + 1)].join("/"),
      };
    };
    const label = labelOf(part);
    let labels = label ? [label] : [];
    if (/^submission_\d+$/.test(part)) {
      const known = metadata.get([...parts.slice(0, depth), METADATA_FILE].join("/"));
      if (typeof known === "string") return [{ file, problem: known }];
      labels = known?.get(part) ?? [];
      problem = `No ${METADATA_FILE} beside ${part} says whose it is.`;
      if (known && labels.length === 0) break;
    }
    if (labels.length > 0)
      return labels.map((one) => ownership(fileWithLabel(one), index.findByLabel(one)));

    const hasExtension = depth === parts.length - 1 || /\.zip$/i.test(part);
    const name = hasExtension ? fileNameOf(part).replace(/\.\w+$/, "") : part;
    const owners = index.findByFileName(name.slice(0, MAX_FILE_NAME_LENGTH));
    if (owners.length > 0) return [ownership(fileWithLabel(null), owners)];
  }
  return [{ file, problem }];
}

export async function findOwners(
  files: readonly DownloadFile[],
  students: readonly Student[],
): Promise<Ownership[]> {
  const metadata = new Map<string, Metadata>();
  for (const file of files.filter(({ path }) => fileNameOf(path) === METADATA_FILE)) {
    const explain = (error: Error): string =>
      `${file.path} cannot be read. ${error.message.replace(/ at line[^]*/, ".")}`;
    metadata.set(file.path, await readMetadata(file).catch(explain));
  }
  const index = new StudentIndex(students);
  return files.flatMap((file) => {
    const owners = ownersOf(file, index, metadata);
    return metadata.has(file.path) && !owners.some((one) => "login" in one) ? [] : owners;
  });
}
