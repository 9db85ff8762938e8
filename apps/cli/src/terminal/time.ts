const formats = new Map<string | undefined, Intl.DateTimeFormat>();

/** Formats an instant as "2027-01-17 22:00:00 PST". The zone defaults to this machine's. */
export function formatTime(instant: string, timeZone?: string): string {
  const format =
    formats.get(timeZone) ??
    new Intl.DateTimeFormat("en-US", {
      ...{ year: "numeric", month: "2-digit", day: "2-digit", timeZone, timeZoneName: "short" },
      ...{ hour: "2-digit", minute: "2-digit", second: "2-digit", hourCycle: "h23" },
    });
  formats.set(timeZone, format);
  const parts = format.formatToParts(new Date(instant)).map(({ type, value }) => [type, value]);
  const part = Object.fromEntries(parts) as Record<Intl.DateTimeFormatPartTypes, string>;
  const date = `${part.year}-${part.month}-${part.day}`;
  return `${date} ${part.hour}:${part.minute}:${part.second} ${part.timeZoneName}`;
}
