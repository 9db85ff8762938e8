/** Gradescope numbers its folders, and says whose they are in a file beside them. */
import * as z from "zod";
import type { DownloadFile } from "./files.ts";
import type { Label } from "./labels.ts";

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
 * Drops the output of every attempt, which is nearly all of the file and slow to parse, and the
 * marks of a document's end, which Gradescope sometimes writes between two submissions.
 */
function withoutBulk(text: string): string {
  let droppingBelow = Infinity;
  const isKept = (line: string): boolean => {
    const [, indent, key] = /^( *)(:?\w+):/.exec(line) ?? [];
    if (indent !== undefined && indent.length <= droppingBelow) {
      droppingBelow = key === ":results" || key === ":history" ? indent.length : Infinity;
    }
    return droppingBelow === Infinity && !/^(---|\.\.\.)\s*$/.test(line);
  };
  return text
    .split(/\r{0,2}\n|\r/)
    .filter(isKept)
    .join("\n");
}

/** Ruby writes "2027-01-17 21:55:02.123456000 -08:00", or "Z" for the offset. */
function timeOf(text: string): Label["time"] {
  const [, day, clock, offset] = /^(\S+)[ T]([\d:]+)(?:\.\d+)? ?(Z|[-+][\d:]+)?$/.exec(text) ?? [];
  const milliseconds = Date.parse(`${day}T${clock}${offset ?? "Z"}`);
  return Number.isNaN(milliseconds) ? undefined : { milliseconds, isUtc: true };
}

/** A label for each submitter, by the name of their folder. Throws if the file makes no sense. */
export async function readMetadata(file: DownloadFile): Promise<Map<string, Label[]>> {
  const { parse } = await import("yaml");
  const text = withoutBulk(new TextDecoder().decode(await file.read()));
  // This schema keeps an id's leading zeros. The check for repeated keys takes quadratic time.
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
        ownName: "",
      })),
    ]),
  );
}
