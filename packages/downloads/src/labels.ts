/** What course sites write into the names of files and folders. The tests have examples. */

export interface Label {
  /** Logins, emails or student ids, the likeliest first. */
  ids: string[];
  /** The student's name, in any order of its words. */
  names: string[];
  /** The site's own number for the student. It tells two of one name apart. */
  siteId?: string;
  /** When the attempt was made. Unless `isUtc`, the site's local time is read as if it were UTC. */
  time?: { milliseconds: number; isUtc: boolean };
  /** Canvas gives no time, but numbers the files in the order of their upload. */
  canvas?: { fileId: number; isLate: boolean };
  /** The name that the student gave the file, or "" for a folder. */
  ownName: string;
}

/** No file system allows more, and the patterns would be slow on far more. */
export const LONGEST_NAME = 255;

const CANVAS = /^(.+?)_(late_)?(\d+)_(?:(\d+)_(?=.*\.)|(?=(?:text|link)\.html$))(.*)$/i;
const MOODLE = /^(.+)_(\d+)_assignsubmission_[a-z]+(?![a-z])_?(.*)$/;
/** The word before the time is "attempt" in English. */
const BLACKBOARD = /^(.+)_\p{L}+_(\d{4}-\d\d-\d\d)-(\d\d)-(\d\d)-(\d\d)_?(.*)$/u;
const BRIGHTSPACE = /^(\d+)-\d+ - (.+?) ?- ([^-]*\d{4},? [^-]*?)(?: - (.*))?$/;
const BRIGHTSPACE_TIME = /^(.*?)\b(\d{4}),? (\d\d?)[:_]?(\d\d)(?:\s?([ap])\.?m)?/i;
const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");

function localTime(milliseconds: number): Label["time"] {
  return Number.isNaN(milliseconds) ? undefined : { milliseconds, isUtc: false };
}

function canvasLabel(name: string): Label | null {
  const [, student, late, siteId, fileId, ownName = ""] = CANVAS.exec(name) ?? [];
  if (student === undefined) return null;
  const canvas = { fileId: Number(fileId ?? 0), isLate: late !== undefined };
  return { ids: [student], names: [student], siteId, canvas, ownName };
}

function moodleLabel(name: string): Label | null {
  const [, student, siteId, ownName = ""] = MOODLE.exec(name) ?? [];
  if (student === undefined) return null;
  const pieces = student.split("_");
  return { ids: [student, ...pieces], names: [student, ...pieces], siteId, ownName };
}

function blackboardLabel(name: string): Label | null {
  const [, titleAndLogin, day, hour, minute, second, ownName = ""] = BLACKBOARD.exec(name) ?? [];
  if (titleAndLogin === undefined) return null;
  // The title and the login may both have underscores.
  const pieces = titleAndLogin.split("_");
  const ids = pieces.map((_, start) => pieces.slice(start).join("_"));
  const time = localTime(Date.parse(`${day}T${hour}:${minute}:${second}Z`));
  return { ids, names: [], time, ownName };
}

/** "Jan 17, 2027 955 PM" or "17 January 2027 2155". NaN in a language whose months differ. */
function brightspaceTime(text: string): number {
  const [, date = "", year, hour, minute, half] = BRIGHTSPACE_TIME.exec(text) ?? [];
  const month = MONTHS.findIndex((one) => date.toLowerCase().includes(one));
  if (month < 0) return NaN;
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  return Date.UTC(Number(year), month, Number(/\d+/.exec(date)?.[0]), hours, Number(minute));
}

function brightspaceLabel(name: string): Label | null {
  const [, siteId, student, when = "", ownName = ""] = BRIGHTSPACE.exec(name) ?? [];
  if (student === undefined) return null;
  // Some campuses add the login or the student id to the name.
  const pieces = student.split(" - ");
  return { ids: pieces, names: pieces, siteId, time: localTime(brightspaceTime(when)), ownName };
}

/** Null for a name that no course site made. */
export function labelOf(name: string): Label | null {
  if (name.length > LONGEST_NAME) return null;
  return brightspaceLabel(name) ?? moodleLabel(name) ?? blackboardLabel(name) ?? canvasLabel(name);
}
