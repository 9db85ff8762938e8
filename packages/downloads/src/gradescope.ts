/**
 * Reads Gradescope's metadata file. Gradescope names each submission's folder with a number, and
 * the metadata says which students each folder belongs to.
 */
import * as z from "zod";
import type { DownloadFile } from "./files.ts";
import type { UploadLabel } from "./labels.ts";

export const METADATA_FILE = "submission_metadata.yml";

const optionalText = z.string().default("");
const metadataSchema = z.record(
  z.string(),
  z.object({
    ":submitters": z
      .array(z.object({ ":name": optionalText, ":sid": optionalText, ":email": optionalText }))
      .catch([]),
    ":created_at": optionalText,
  }),
);

/**
 * Prepares the YAML for parsing. It drops each attempt's output, which is nearly all of the file
 * and slow to parse. It also drops the "---" and "..." lines that Gradescope sometimes writes
 * between submissions.
 */
function trimForParsing(text: string): string {
  let droppedBlockIndent = Infinity;
  const isKept = (line: string): boolean => {
    const [, indent, key] = /^( *)(:?\w+):/.exec(line) ?? [];
    if (indent !== undefined && indent.length <= droppedBlockIndent) {
      droppedBlockIndent = key === ":results" || key === ":history" ? indent.length : Infinity;
    }
    return droppedBlockIndent === Infinity && !/^(---|\.\.\.)\s*$/.test(line);
  };
  return text
    .split(/\r{0,2}\n|\r/)
    .filter(isKept)
    .join("\n");
}

/**
 * Parses a time as Ruby writes it: "2027-01-17 21:55:02.123456000 -08:00", or with "Z" as the
 * offset.
 */
function timeOf(text: string): UploadLabel["time"] {
  const [, day, clock, offset] = /^(\S+)[ T]([\d:]+)(?:\.\d+)? ?(Z|[-+][\d:]+)?$/.exec(text) ?? [];
  const milliseconds = Date.parse(`${day}T${clock}${offset ?? "Z"}`);
  return Number.isNaN(milliseconds) ? undefined : { milliseconds, isUtc: true };
}

/**
 * Returns each submitter's ids, name and submission time, keyed by the submission's folder. Throws
 * if the file is not in Gradescope's format.
 */
export async function readMetadata(file: DownloadFile): Promise<Map<string, UploadLabel[]>> {
  const { parse } = await import("yaml");
  const text = trimForParsing(new TextDecoder().decode(await file.read()));
  // The failsafe schema keeps an id's leading zeros. The check for repeated keys is off, because it
  // takes quadratic time.
  const data: unknown = parse(text, { schema: "failsafe", uniqueKeys: false, logLevel: "error" });
  const parsed = metadataSchema.safeParse(data);
  if (!parsed.success) throw new Error("It does not list submissions and their submitters.");
  return new Map(
    Object.entries(parsed.data).map(([folder, submission]) => [
      folder,
      submission[":submitters"].map((one) => ({
        ids: [one[":email"], one[":sid"]].filter((id) => id !== ""),
        names: [one[":name"]],
        time: timeOf(submission[":created_at"]),
        originalFileName: "",
      })),
    ]),
  );
}
