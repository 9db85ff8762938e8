/** Telling kernels, programs and other files apart. */
import { basename } from "node:path";
import type { SourceFile } from "#umix";

export const KERNEL_NAMES = ["mykernel1.ts", "mykernel1.c", "mycode1.c"];

const COMMENTS = /\/\/.*|\/\*[^]*?(?:\*\/|$)/g;

/** Not declarations, and not an editor's lock or backup. */
export function isSourceName(name: string): boolean {
  return /^[^.#].*\.(ts|c)$/i.test(name) && !/\.d\.ts$/i.test(name);
}

/** A guess from the text, since a file with a syntax error needs a role too. */
export function roleOf({ name, text }: SourceFile): "kernel" | "program" | null {
  if (KERNEL_NAMES.includes(basename(name).toLowerCase())) return "kernel";
  const code = text.replace(COMMENTS, "");
  if (/\bMain\b/.test(code)) return "program";
  if (/\bMySwitchContext\b/.test(code)) return "kernel";
  return /umix\/user|umix\.h/.test(code) ? "program" : null;
}
