/**
 * Stores values for one tab in `sessionStorage`. They survive navigation, reloads and an expired
 * sign-in. Each user has their own entries, which are deleted when that user signs out or the tab
 * is closed.
 */
import { tabLogin } from "./tab-login.ts";

/** A browser's settings can forbid storage. The entries then last until the page is reloaded. */
const inMemory = new Map<string, string>();

function keyOf(name: string): string {
  return `umix/${tabLogin()}/${name}`;
}

function withStorage<Value>(access: (storage: Storage) => Value): Value | null {
  try {
    return access(sessionStorage);
  } catch {
    return null;
  }
}

export function getTabItem(name: string): string | null {
  return inMemory.get(keyOf(name)) ?? withStorage((storage) => storage.getItem(keyOf(name)));
}

export function setTabItem(name: string, value: string): void {
  inMemory.set(keyOf(name), value);
  withStorage((storage) => storage.setItem(keyOf(name), value));
}

export function removeTabItemsWithPrefix(prefix: string): void {
  const keys = [...inMemory.keys(), ...(withStorage(Object.keys) ?? [])];
  for (const key of keys.filter((one) => one.startsWith(keyOf(prefix)))) {
    inMemory.delete(key);
    withStorage((storage) => storage.removeItem(key));
  }
}
