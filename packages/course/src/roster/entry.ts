/** Reads one row of a roster as a student, or says why the row is not a student. */
import { loginSchema, ROSTER_FIELDS, whyNotAnEmail } from "#protocol";
import { quote } from "../wording.ts";
import { readExcusals } from "./canvas-columns.ts";
import {
  bareAddress,
  cleanCell,
  givenNameFirst,
  looksLikeName,
  valueOrNull,
  withoutTrailingPointZero,
} from "./cells.ts";
import type { ColumnField } from "./columns.ts";
import type { Row } from "./lines.ts";
import type { CanvasIdentity } from "./member.ts";
import { readStatus } from "./status.ts";
import type { RosterTable } from "./table.ts";

/** One student in a roster. A field that is missing from the file is null. */
export interface RosterEntry {
  line: number;
  /**
   * The login is empty if the export of a learning management system, such as Canvas, has neither a
   * login nor an email. Such a row adds no student.
   */
  login: string;
  /**
   * True if the login was taken from the email's local part, and so is weak evidence of who this
   * is.
   */
  loginFromEmail: boolean;
  name: string | null;
  email: string | null;
  studentId: string | null;
  section: string | null;
  canvas: CanvasIdentity | null;
}

/**
 * `unknownStatus` is the text of an enrolment status that was not recognised. `skipped` says why
 * the row is ignored. `problem` describes an error in the row.
 */
export type RowResult =
  { entry: RosterEntry; unknownStatus: string | null } | { skipped: string } | { problem: string };

type CellReader = (field: ColumnField) => string;

export const MAX_LENGTHS = { name: 200, email: 254, studentId: 100, section: 200 } as const;
/** The fields from which a spreadsheet's trailing ".0" is removed. */
const ID_FIELDS: string[] = ["studentId", "canvasId", "section"] satisfies ColumnField[];
/** Matches a student's role in several languages, an empty cell, and the role code 0. */
const STUDENT_ROLE =
  /^$|^0$|\bstudent(enrollment)?s?\.?$|^(learner|teilnehmer\/in|étudiante?|estudiante?|estudante|studente|aluno|leerling)$/i;
const OTHER_ROLE =
  /\bta(enrollment)?\b|instructor|teach|professor|faculty|staff|assistant|tutor|reader|grader|observer|designer|builder|admin|manager|guest|auditor|trainer|enseignant|profesor|docente|leraar/i;
/** Matches the start of a row that is a comment or a footer, such as "Total" or "Page 2". */
const NOTE =
  /^(#|```|(totals?|sum|count|end of|generated|exported|printed|page|source|notes?)\b|\d+ )/i;

/** Returns the name as "Family, Given". Canvas exports it in one "Student" cell or in two cells. */
function sortableName(cell: CellReader): string {
  return cell("name") || [cell("familyName"), cell("givenName")].filter(Boolean).join(", ");
}

function reasonToSkipRow(
  cell: CellReader,
  { columns }: RosterTable,
  { cells }: Row,
): string | null {
  const role = cell("role");
  if (!STUDENT_ROLE.test(role) && OTHER_ROLE.test(role)) return `Its role is ${quote(role)}.`;
  if (cell("login").toLowerCase().endsWith("_previewuser")) return "Blackboard's preview user.";
  if (columns.canvasId !== undefined && cell("studentId") === "") {
    const name = sortableName(cell);
    if (cell("canvasId") === "" && cell("login") === "" && cell("email") === "") {
      if (/^(points possible)?$/i.test(name))
        return "A heading row that Canvas adds, such as Points Possible.";
    } else if (
      /^(student, test|test student)$/i.test(name) ||
      /^[\da-f]{32,}$/i.test(cell("login"))
    ) {
      return "Canvas's test student.";
    }
  }
  const [first = "", ...rest] = cells.flatMap((text) => text.trim() || []);
  const isNote = NOTE.test(first) && !rest.some((text) => /\p{L}/u.test(text));
  const couldBeLogin = first === cell("login") && !/[\s#:`]|^totals?$/i.test(first);
  return isNote && !couldBeLogin && !first.includes("@")
    ? `This row looks like a comment or a footer, and not a student: ${quote(first)}.`
    : null;
}

function nameOf(cell: CellReader, { columns, headings }: RosterTable): string | null {
  const whole = cell("name");
  const given = cell("givenName");
  const family = cell("familyName");
  if (whole === "" || (given !== "" && family !== "")) return `${given} ${family}`.trim() || null;
  // If the file also has a column of given names, "Name" holds the family name. If it has a column
  // of family names, "Name" holds the given name.
  const wholeNameContains = (part: string): boolean =>
    whole !== part && ` ${whole.replaceAll(",", " ")} `.includes(` ${part} `);
  if (given !== "" && !wholeNameContains(given)) return `${given} ${whole}`;
  if (family !== "" && !wholeNameContains(family)) return `${whole} ${family}`;
  const isSortName = /^student$/i.test(headings[columns.name ?? -1] ?? "");
  return isSortName || looksLikeName(whole) ? givenNameFirst(whole) : whole;
}

function problemWithShape({ cells }: Row, { headings, separator }: RosterTable): string | null {
  const containsFurtherRows = (cell: string): boolean =>
    cell.includes("\n") && cell.split(separator).length >= Math.max(3, headings.length);
  if (cells.some(containsFurtherRows))
    return "a quotation mark is not closed, so the next rows were read as part of this one.";
  if (cells.length <= headings.length) return null;
  const width = headings.findLastIndex((heading) => heading !== "") + 1;
  if (cells.slice(width).join("") === "") return null;
  return (
    `it has ${cells.length} cells, and the header has ${width}. ` +
    `A cell that holds ${quote(separator)} needs quotation marks round it.`
  );
}

function problemWithValues(entry: RosterEntry, { layout }: RosterTable): string | null {
  const { login, email, studentId, canvas } = entry;
  for (const field of ["name", "email", "studentId", "section"] as const) {
    const value = entry[field] ?? "";
    const subject = `the ${ROSTER_FIELDS[field]} ${quote(value)}`;
    if (/\p{Control}/u.test(value)) return `${subject} holds a control character.`;
    if (value.length > MAX_LENGTHS[field])
      return `${subject} is over ${MAX_LENGTHS[field]} characters.`;
  }
  if (email !== null && whyNotAnEmail(email) !== null) {
    return `${quote(email)} is not an email address.`;
  }
  if (login === "") {
    // A course site lists its guests without a login or an email. In any other file, that is a
    // mistake.
    const needsLoginOrEmail = layout === "Plain" || layout === "Registrar";
    if (needsLoginOrEmail) return "it has neither a login nor an email address.";
  } else if (!loginSchema.safeParse(login).success || !/[\p{L}\p{N}]/u.test(login)) {
    return `${quote(login)} is not a valid login. A login has at least one letter or digit, and no spaces or slashes.`;
  }
  if (canvas !== null && !/^\d{0,30}$/.test(canvas.id)) {
    return `${quote(canvas.id)} is not one of Canvas's ids. Export the grade book again.`;
  }
  if (studentId !== null && /^\d([.,]\d+E\+?|E\+)\d+$/i.test(studentId)) {
    return `a spreadsheet has rounded the student id to ${studentId}. Export the roster again.`;
  }
  return null;
}

function canvasIdentityOf(cell: CellReader, row: Row, table: RosterTable): CanvasIdentity | null {
  if (table.columns.canvasId === undefined) return null;
  const identity = {
    student: sortableName(cell),
    id: cell("canvasId"),
    sisUserId: cell("studentId"),
    sisLoginId: cell("login"),
    section: cell("section"),
  };
  if (table.layout === "Canvas") return { ...identity, excused: readExcusals(row, table) };
  return identity.id === "" ? null : identity;
}

export function readEntry({ line, cells }: Row, table: RosterTable): RowResult {
  // Brightspace writes "#" before ids and logins, and at the end of each row.
  const hasHashPrefixes = table.layout === "Brightspace";
  const row = {
    line,
    cells: hasHashPrefixes ? cells.map((text) => text.replace(/^#(?! |N\/A)/, "")) : cells,
  };
  const texts = new Map<string, string>();
  for (const [field, index] of Object.entries(table.columns)) {
    const text = cleanCell(row.cells[index] ?? "");
    texts.set(field, ID_FIELDS.includes(field) ? withoutTrailingPointZero(text) : text);
  }
  const cell: CellReader = (field) => texts.get(field) ?? "";
  const misshapen = problemWithShape(row, table);
  if (misshapen !== null) return { problem: misshapen };
  const skipped = reasonToSkipRow(cell, table, row);
  if (skipped !== null) return { skipped };
  if (!STUDENT_ROLE.test(cell("role"))) {
    return { problem: `the role ${quote(cell("role"))} is not known. Write Student or Staff.` };
  }

  const email = valueOrNull(bareAddress(cell("email")));
  const entry: RosterEntry = {
    line,
    login: (cell("login") || (email?.split("@")[0] ?? "")).toLowerCase(),
    loginFromEmail: cell("login") === "",
    name: nameOf(cell, table),
    email,
    studentId: valueOrNull(cell("studentId")),
    section: cell("section") || null,
    canvas: canvasIdentityOf(cell, row, table),
  };
  // The heading is matched against patterns for every row, so a very long one is shortened.
  const statusHeading = (table.headings[table.columns.status ?? -1] ?? "").slice(
    0,
    MAX_LENGTHS.name,
  );
  const status = readStatus(cell("status"), statusHeading);
  if (status === "not-enrolled") {
    const why = `${quote(statusHeading)} is ${quote(cell("status"))}`;
    return { skipped: `${quote(entry.name ?? entry.login)} is not enrolled: ${why}.` };
  }
  const problem = problemWithValues(entry, table);
  if (problem !== null) return { problem };
  return { entry, unknownStatus: status === "unknown" ? cell("status") : null };
}
