/**
 * The interface to persistent storage for drafts, which are the files in the browser's editor.
 * Drafts are stored on the course's server, or in the browser if the editor is hosted without a
 * server.
 */
import type { Draft } from "#protocol";

export interface SaveResult {
  /**
   * Whether the text was written. It is not written if the file's revision differs from
   * `baseRevision`.
   */
  isSaved: boolean;
  /** The draft that the store holds now, or null if it has no such file. */
  draft: Draft | null;
}

export interface DraftStore {
  list(): Promise<Draft[]>;
  /**
   * Saves a file, or removes it if `text` is null. Saving the text that is already stored always
   * succeeds, so a save can be repeated. After any error other than DraftRefused, the text may or
   * may not have been saved.
   */
  save(name: string, text: string | null, baseRevision: string | null): Promise<SaveResult>;
}

/** The store will not take this text, however often it is sent. The message says why. */
export class DraftRefused extends Error {
  override readonly name = "DraftRefused";
}
