import { isToolMetadata, openArchive, openArchivesAmong, type DownloadFile } from "#downloads";
import type { FormValues } from "../../ui/form-values.ts";

/**
 * Wraps a file that the user chose as a `DownloadFile`: one file of the turn-ins that were
 * downloaded from a course site, and are now being imported.
 */
function asDownloadFile([path, file]: [string, File]): DownloadFile {
  const read = async (maxBytes?: number): Promise<Uint8Array> =>
    new Uint8Array(await file.slice(0, maxBytes).arrayBuffer());
  return { path, size: file.size, read };
}

/** The files in a form's fields `archive` and `folder`, with every zip archive opened. */
export async function readChosenFiles(form: FormValues): Promise<DownloadFile[]> {
  const archive = form.fileOrNull("archive");
  const inFolder = [...form.folder("folder")].filter(([path]) => !isToolMetadata(path));
  return [
    ...(archive ? await openArchive(asDownloadFile([archive.name, archive])) : []),
    ...(await openArchivesAmong(inFolder.map(asDownloadFile))),
  ];
}
