import type { Halt } from "./halt.ts";
import type { Run } from "./run.ts";
import { eventsOf } from "./trace.ts";

export const BANNER = "Umix (User-Mode Unix), simulated\n\n";

/** The message, and the place if there is one. */
export function describeHalt({ message, file, position }: Halt): string {
  if (file === null) return message;
  return `${message} (${file}${position ? `:${position.line}:${position.column}` : ""})`;
}

export function haltOutput(halt: Halt): string {
  if (halt.cause === "normal") return "\nSystem exiting (normal)\n";
  // The words of the kernel's own Panic are printed as they are.
  const message = halt.cause === "panic" ? halt.message : describeHalt(halt);
  return `\nKernel Panic! ${message}\n\nSystem exiting (abnormal)\n`;
}

/** All that Umix prints in a run, after the banner. */
export function outputOf({ trace, halt }: Pick<Run, "trace" | "halt">): string {
  let output = "";
  for (const event of eventsOf(trace)) if (event.kind === "print") output += event.text;
  return output + haltOutput(halt);
}

export function utf8Length(text: string): number {
  let bytes = text.length;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    const isSurrogate = unit >= 0xd800 && unit < 0xe000;
    if (unit >= 0x80) bytes += unit < 0x800 || isSurrogate ? 1 : 2;
  }
  return bytes;
}
