/** Which column holds what, going by the headings that registrars and course sites write. */

/** Without case, spaces or punctuation. Where a file has several, the earliest here is taken. */
const HEADINGS = {
  login: ["login", "sisloginid", "username", "loginid", "netid"],
  email: ["email", "emailaddress", "studentemail", "mail"],
  studentId: ["studentid", "sisuserid", "sid", "pid", "idnumber", "studentnumber", "id"],
  name: ["name", "fullname", "student", "studentname"],
  givenName: ["firstname", "givenname", "first"],
  familyName: ["lastname", "surname", "familyname", "last"],
  section: ["section", "sectionname", "secid"],
  role: ["role"],
};

export type Field = keyof typeof HEADINGS | "canvasId";
export type Columns = Partial<Record<Field, number>>;

const LAYOUTS: Record<string, string[]> = {
  Canvas: ["id", "sisloginid"],
  Registrar: ["secid", "pid"],
  Gradescope: ["sid", "email"],
  Moodle: ["idnumber", "emailaddress"],
  Blackboard: ["lastname", "firstname", "username"],
};

export function headingKey(heading: string): string {
  return heading.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

export function layoutOf(headings: readonly string[]): string {
  const keys = new Set(headings.map(headingKey));
  const known = Object.entries(LAYOUTS).find(([, marks]) => marks.every((key) => keys.has(key)));
  return known?.[0] ?? "Plain";
}

/** Null unless the headings give a way to tell who a row is. */
export function recogniseColumns(headings: readonly string[]): Columns | null {
  const keys = headings.map(headingKey);
  const columns: Columns = {};
  if (layoutOf(headings) === "Canvas") {
    // Canvas's "ID" is a number of its own, not the student's id.
    columns.canvasId = keys.indexOf("id");
    keys[columns.canvasId] = "";
  }
  for (const [field, names] of Object.entries(HEADINGS)) {
    const found = names.find((name) => keys.includes(name));
    if (found !== undefined) columns[field as Field] = keys.indexOf(found);
  }
  return columns.login === undefined && columns.email === undefined ? null : columns;
}
