import * as z from "zod";
import type { Draft } from "#protocol";
import type { LocalStorageNamespace } from "./local-storage.ts";
import { DraftRefused, type DraftStore } from "./store.ts";

const storedSchema = z.object({ text: z.string(), savedAt: z.string() });

/**
 * Keeps drafts in the browser's localStorage, for the build of the editor that has no server. A
 * file's text serves as its revision.
 */
export function browserStore(storage: LocalStorageNamespace): DraftStore & { read(): Draft[] } {
  function read(): Draft[] {
    return storage.entries().map(([name, value]) => {
      const { text, savedAt } = storedSchema.parse(JSON.parse(value));
      return { name, text, savedAt, revision: text };
    });
  }

  const find = (name: string): Draft | null => read().find((one) => one.name === name) ?? null;

  return {
    read,
    list: () => Promise.resolve(read()),
    save(name, text, baseRevision) {
      const draft = find(name);
      const revision = draft?.revision ?? null;
      if (revision !== baseRevision && revision !== text)
        return Promise.resolve({ isSaved: false, draft });
      const savedAt = new Date().toISOString();
      if (text === null) storage.remove(name);
      else if (!storage.write(name, JSON.stringify({ text, savedAt })))
        return Promise.reject(new DraftRefused("This browser's storage is full or switched off."));
      return Promise.resolve({ isSaved: true, draft: find(name) });
    },
  };
}
