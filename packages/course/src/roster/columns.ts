/**
 * Finds which column of a roster file holds each field (login, email and so on). If the user
 * specified a field's column, that is used. Otherwise the column is recognised by its heading.
 */
import { ROSTER_FIELDS, type ColumnMapping, type RosterField } from "#protocol";
import { quote } from "../wording.ts";
import { headingKey, HEADINGS, layoutOf, type Layout } from "./headings.ts";

export type ColumnField = RosterField | "canvasId";
export type Columns = Partial<Record<ColumnField, number>>;

export interface RecognisedColumns {
  /** Which system exported the file, such as Canvas, judged by its headings. */
  layout: Layout;
  columns: Columns;
  /**
   * For each field that no heading matched exactly, the columns whose heading contains its keyword.
   */
  keywordMatches: Map<RosterField, number[]>;
  /** The fields for which the user named a column that the file does not have. */
  absent: RosterField[];
}

/** The heading of Canvas's own number for a student, which is not the student id. */
const CANVAS_ID: Partial<Record<Layout, string>> = {
  Canvas: "id",
  "Canvas class roster": "studentid",
};

const HEADING_KEYWORDS: Partial<Record<RosterField, RegExp>> = {
  email: /e[- ]?mail|\bmail|courriel|correo/i,
  status: /status/i,
};
/**
 * Text that has a field's keyword but is not its heading: an email address, or a heading about
 * someone else, such as "Advisor email".
 */
const FALSE_KEYWORD_MATCH = /@|advis[eo]r|instructor|teacher|parent|guardian|emergency|\bTA\b/i;

/**
 * Finds the column that the user named by heading or by number. Headings are tried first, since a
 * heading can itself be a number.
 */
function findNamed(headings: readonly string[], name: string): number {
  const keyOf = (text: string): string => headingKey(text) || text;
  const index = headings.map(keyOf).indexOf(keyOf(name));
  return index === -1 && /^\d+$/.test(name) && Number(name) <= headings.length
    ? Number(name) - 1
    : index;
}

function findByKeyword(headings: readonly string[], keyword: RegExp): number[] {
  const found = [...headings.entries()].filter(
    ([, heading]) => keyword.test(heading) && !FALSE_KEYWORD_MATCH.test(heading),
  );
  // Of several status columns, the one about enrolment is preferred.
  const enrolmentHeadings = found.filter(([, heading]) => /enrol|\breg/i.test(heading));
  return (enrolmentHeadings.length === 1 ? enrolmentHeadings : found).map(([index]) => index);
}

export function recogniseColumns(
  headings: readonly string[],
  chosenColumns: ColumnMapping,
): RecognisedColumns {
  const layout = layoutOf(headings);
  const keys = headings.map(headingKey);
  const found: RecognisedColumns = { layout, columns: {}, keywordMatches: new Map(), absent: [] };
  const assignColumn = (field: ColumnField, index: number): void => {
    found.columns[field] = index;
    // Blanking the key keeps other fields from matching this column.
    keys[index] = "";
  };
  const canvasId = CANVAS_ID[layout];
  if (canvasId !== undefined) assignColumn("canvasId", keys.indexOf(canvasId));

  const fields = Object.keys(ROSTER_FIELDS) as RosterField[];
  for (const field of fields) {
    const name = chosenColumns[`${field}Column`];
    if (name === undefined || name.toLowerCase() === "none") continue;
    const index = findNamed(headings, name);
    if (index === -1) found.absent.push(field);
    else assignColumn(field, index);
  }
  for (const field of fields.filter((one) => chosenColumns[`${one}Column`] === undefined)) {
    const key = HEADINGS[field].find((one) => keys.includes(one));
    const keyword = HEADING_KEYWORDS[field];
    if (key !== undefined) assignColumn(field, keys.indexOf(key));
    else if (keyword !== undefined) {
      const [index, ...others] = findByKeyword(headings, keyword).filter((at) => keys[at] !== "");
      if (index === undefined) continue;
      found.keywordMatches.set(field, [index, ...others]);
      if (others.length === 0) assignColumn(field, index);
    }
  }
  return found;
}

export function hasLoginOrEmail({ login, email }: Columns): boolean {
  return login !== undefined || email !== undefined;
}

export function warningsAboutHeadings(
  headings: readonly string[],
  keywordMatches: RecognisedColumns["keywordMatches"],
): string[] {
  return [...keywordMatches].map(([field, indexes]) => {
    const found = indexes.map((index) => quote(headings[index] ?? "")).join(" or ");
    return indexes.length === 1
      ? `The column ${found} was read as each student's ${field}. If that is wrong, choose another column for the ${field}, or choose "none".`
      : `The ${field} could be in the column ${found}, so none of these was read. Choose which column holds the ${field}.`;
  });
}
