import { WrongValue, formatPrintf, shorten } from "#umix";
import { describeData } from "./describe.ts";
import { isObject, type Callable } from "./frame.ts";
import type { ApiValues, Runtime } from "./runtime.ts";

const CONSOLE_PRINTERS = ["log", "error", "warn", "info", "debug", "trace", "dir", "table"];
const IGNORED_CONSOLE_METHODS =
  `assert clear count countReset dirxml group groupCollapsed groupEnd profile
  profileEnd time timeEnd timeLog timeStamp`.split(/\s+/);

function format({ machine }: Runtime, [text, ...rest]: unknown[]): string {
  let next = 0;
  return formatPrintf(String(text), () => rest[next++], machine.limits.outputBytes);
}

/**
 * Formats `args`, which are a printf format and its values. This calls an object's own toString,
 * which may change the program's memory.
 */
export function formatText($: Runtime, args: unknown[]): string {
  return format($, args.map(toPrintable));
}

/**
 * Returns Printf, DPrintf and `console`, for a kernel or a program. While `isMuted` returns true,
 * their calls still count towards the step limit, but print nothing.
 */
export function printingApi($: Runtime, isMuted: () => boolean): ApiValues {
  const { machine } = $;
  const debugPrinter =
    (toText: (args: unknown[]) => string): Callable =>
    (...args) => {
      $.beginCall();
      if (!isMuted()) machine.debug(() => $.inspect(() => toText(args)));
    };
  const shown = (value: unknown): unknown => (isObject(value) ? describeData(value) : value);
  let console: object | undefined;

  const DPrintf = debugPrinter((args) => format($, args.map(shown)));
  return {
    Printf(...args: unknown[]): void {
      if (machine.printsAsDebug) return void DPrintf(...args);
      $.beginCall();
      // The arguments are converted even when muted, because an object's toString may change the
      // program's memory.
      const values = args.map(toPrintable);
      if (!isMuted()) machine.print(format($, values));
    },
    DPrintf,
    // This is a method and not a getter, because a getter would make V8 slow at every look-up in
    // this object.
    console(): object {
      const log = debugPrinter((args) => consoleLine(args, machine.limits.outputBytes));
      const ignore = (): void => void $.beginCall();
      return (console ??= Object.fromEntries([
        ...CONSOLE_PRINTERS.map((name) => [name, log] as const),
        ...IGNORED_CONSOLE_METHODS.map((name) => [name, ignore] as const),
      ]));
    },
  };
}

function toPrintable(value: unknown): unknown {
  // eslint-disable-next-line @typescript-eslint/no-base-to-string -- as a template would show it
  return isObject(value) && !WrongValue.is(value) ? String(value) : value;
}

function consoleLine(args: unknown[], maxLength: number): string {
  const text = (value: unknown): string =>
    typeof value === "string" ? shorten(value, maxLength) : describeData(value);
  const rest = args.slice(1, 100);
  const first = args.length === 0 ? "" : text(args[0]);
  const formatted = first.replace(/%[sdifoO]/g, (specifier) =>
    rest.length ? text(rest.shift()) : specifier,
  );
  return `${[formatted, ...rest.map(text)].join(" ")}\n`;
}
