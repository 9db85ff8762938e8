/**
 * Divides the browser's `localStorage` into namespaces, each with its own prefix for keys.
 * `localStorage` is used because its writes are synchronous and outlive the tab.
 */

export interface LocalStorageNamespace {
  entries(): [key: string, value: string][];
  /** Returns false if the browser's storage is full or switched off. */
  write(key: string, value: string): boolean;
  remove(key: string): void;
}

export interface Cipher {
  encrypt(text: string): string;
  /** Returns null if the text was encrypted under another key. */
  decrypt(stored: string): string | null;
}

const NO_CIPHER: Cipher = { encrypt: (text) => text, decrypt: (stored) => stored };

/** The entries that `localStorage` refused. They survive signing in again, but not a reload. */
const inMemory = new Map<string, string>();

function storedEntries(): [string, string][] {
  try {
    return Object.entries<string>(localStorage);
  } catch {
    return [];
  }
}

/** Opens the namespace of localStorage keys that `path` names, such as [login, assignment]. */
export function openLocalStorageNamespace(
  path: readonly string[],
  cipher: Cipher = NO_CIPHER,
): LocalStorageNamespace {
  const prefix = `umix ${JSON.stringify(path)} `;
  return {
    entries: () =>
      [...new Map([...storedEntries(), ...inMemory])].flatMap(([key, stored]) => {
        const value = key.startsWith(prefix) ? cipher.decrypt(stored) : null;
        return value === null ? [] : [[key.slice(prefix.length), value] as [string, string]];
      }),

    write(key, value) {
      const stored = cipher.encrypt(value);
      try {
        localStorage.setItem(prefix + key, stored);
        inMemory.delete(prefix + key);
        return true;
      } catch {
        inMemory.set(prefix + key, stored);
        return false;
      }
    },

    remove(key) {
      inMemory.delete(prefix + key);
      try {
        localStorage.removeItem(prefix + key);
      } catch {
        // Storage is switched off, so the entry was only in memory.
      }
    },
  };
}
