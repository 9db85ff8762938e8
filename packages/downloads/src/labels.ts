/**
 * Parses labels. A label is what a course site writes into a file's or folder's name: who uploaded
 * it, and when. The tests have examples.
 */

export interface UploadLabel {
  /** Candidates for the student's login, email or student id, the most likely first. */
  ids: string[];
  /** Candidates for the student's name, whose words can be in any order. */
  names: string[];
  /**
   * This is the course site's number for the student, which tells apart two students with the same
   * name.
   */
  siteId?: string;
  /**
   * This is when the file was uploaded. Unless `isUtc` is set, it is the site's local time, parsed
   * as if it were UTC.
   */
  time?: { milliseconds: number; isUtc: boolean };
  /**
   * The fields of a Canvas label. Canvas gives no time, but its file ids increase in the order of
   * upload.
   */
  canvas?: { fileId: number; isLate: boolean };
  /** This is the name that the student gave the file, or "" for a folder. */
  originalFileName: string;
}

/**
 * The length of the longest file or folder name that is parsed. No file system allows a longer
 * name, and the patterns below would be slow on a much longer one.
 */
export const MAX_FILE_NAME_LENGTH = 255;

const CANVAS = /^(.+?)_(late_)?(\d+)_(?:(\d+)_(?=.*\.)|(?=(?:text|link)\.html$))(.*)$/i;
const MOODLE = /^(.+)_(\d+)_assignsubmission_[a-z]+(?![a-z])_?(.*)$/;
/** Any word is accepted before the time, because Blackboard translates its "attempt". */
const BLACKBOARD = /^(.+)_\p{L}+_(\d{4}-\d\d-\d\d)-(\d\d)-(\d\d)-(\d\d)_?(.*)$/u;
const BRIGHTSPACE = /^(\d+)-\d+ - (.+?) ?- ([^-]*\d{4},? [^-]*?)(?: - (.*))?$/;
const BRIGHTSPACE_TIME = /^(.*?)\b(\d{4}),? (\d\d?)[:_]?(\d\d)(?:\s?([ap])\.?m)?/i;
const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");

function localTime(milliseconds: number): UploadLabel["time"] {
  return Number.isNaN(milliseconds) ? undefined : { milliseconds, isUtc: false };
}

function canvasLabel(name: string): UploadLabel | null {
  const [, student, late, siteId, fileId, originalFileName = ""] = CANVAS.exec(name) ?? [];
  if (student === undefined) return null;
  const canvas = { fileId: Number(fileId ?? 0), isLate: late !== undefined };
  return { ids: [student], names: [student], siteId, canvas, originalFileName };
}

function moodleLabel(name: string): UploadLabel | null {
  const [, student, siteId, originalFileName = ""] = MOODLE.exec(name) ?? [];
  if (student === undefined) return null;
  const pieces = student.split("_");
  return { ids: [student, ...pieces], names: [student, ...pieces], siteId, originalFileName };
}

function blackboardLabel(name: string): UploadLabel | null {
  const [, titleAndLogin, day, hour, minute, second, originalFileName = ""] =
    BLACKBOARD.exec(name) ?? [];
  if (titleAndLogin === undefined) return null;
  // The assignment's title and the login may both contain underscores, so every suffix is a
  // possible login.
  const pieces = titleAndLogin.split("_");
  const ids = pieces.map((_, start) => pieces.slice(start).join("_"));
  const time = localTime(Date.parse(`${day}T${hour}:${minute}:${second}Z`));
  return { ids, names: [], time, originalFileName };
}

/**
 * Parses "Jan 17, 2027 955 PM" or "17 January 2027 2155". Returns NaN if the month is not
 * recognised, as in some other languages.
 */
function brightspaceTime(text: string): number {
  const [, date = "", year, hour, minute, amOrPm] = BRIGHTSPACE_TIME.exec(text) ?? [];
  const month = MONTHS.findIndex((one) => date.toLowerCase().includes(one));
  if (month < 0) return NaN;
  const hours = amOrPm ? (Number(hour) % 12) + (/p/i.test(amOrPm) ? 12 : 0) : Number(hour);
  return Date.UTC(Number(year), month, Number(/\d+/.exec(date)?.[0]), hours, Number(minute));
}

function brightspaceLabel(name: string): UploadLabel | null {
  const [, siteId, student, when = "", originalFileName = ""] = BRIGHTSPACE.exec(name) ?? [];
  if (student === undefined) return null;
  // Some campuses add the login or the student id to the name.
  const pieces = student.split(" - ");
  return {
    ids: pieces,
    names: pieces,
    siteId,
    time: localTime(brightspaceTime(when)),
    originalFileName,
  };
}

/** Parses the label in a name, or returns null if no course site made that name. */
export function labelOf(name: string): UploadLabel | null {
  if (name.length > MAX_FILE_NAME_LENGTH) return null;
  return brightspaceLabel(name) ?? moodleLabel(name) ?? blackboardLabel(name) ?? canvasLabel(name);
}
