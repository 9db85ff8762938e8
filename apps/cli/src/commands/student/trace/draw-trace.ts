/**
 * Draws a recording in a terminal. Time runs downwards, with a row for each statement and each
 * event.
 */
import { windowAfter, type Entry, type Recording } from "#protocol";
import { pluralise, shorten } from "#umix";
import { escapeLine } from "../../../terminal/escape.ts";
import { padded, style } from "../../../terminal/style.ts";
import { Lanes, MARKS, childOf } from "./lanes.ts";

const SOURCE_WIDTH = 44;
const MAX_VALUES_LISTED = 4;
/** Once a line has run this many times with no event between, the rest of its loop is folded. */
const MAX_LINE_REPEATS = 9;
/** Fewer repeated statements than this are shown in full, since folding them saves little. */
const MIN_FOLD_LENGTH = 9;

function listOf(items: string[]): string {
  const rest = items.length - MAX_VALUES_LISTED;
  return escapeLine(
    [...items.slice(0, MAX_VALUES_LISTED), ...(rest > 0 ? [`and ${rest} more`] : [])].join(", "),
  );
}

/**
 * Formats a statement with the values that it wrote. If it wrote none, as with a condition, the
 * values that it read are shown.
 */
function describeStatement({ line, reads, changes, isResumed }: Entry, source: string): string {
  const code = isResumed ? "  …" : shorten(source.trim(), SOURCE_WIDTH - 1);
  const written = changes.map(({ name, before, after }) =>
    before === "undefined" ? `${name} = ${after}` : `${name}: ${before} → ${after}`,
  );
  const effect =
    written.length > 0
      ? style.yellow(listOf(written))
      : style.dim(listOf(reads.map(({ name, value }) => `${name} is ${value}`)));
  return `${style.dim(String(line ?? "").padStart(4))}  ${padded(escapeLine(code), SOURCE_WIDTH)}  ${effect}`;
}

function describeEvent({ kind, text = "" }: NonNullable<Entry["event"]>): string {
  const sentence = escapeLine(text);
  if (kind === "broken-rule" || kind === "halt") return style.bold(style.red(sentence));
  return kind === "save" || kind === "second-return"
    ? style.magenta(sentence)
    : style.bold(sentence);
}

function legendOf({ actor, entries }: Recording): string {
  const lanes = `Each ${actor} has a lane:  ${MARKS.running} running  ${MARKS.waiting} waiting  ○ new  × exited`;
  if (!entries.some(({ event }) => event?.kind === "save")) return lanes;
  const [first, second] = [MARKS.firstReturn, MARKS.secondReturn].map(style.magenta);
  return `${lanes}\nSaveContext returns twice: first at ${first}, and again at the next ${second} in the same lane.`;
}

/**
 * Returns advice on how to see the rest of the run, or nothing if the recording reaches the run's
 * end.
 */
function adviceOnSeeingMore(recording: Recording): string[] {
  const { endedBy, window, unit } = recording;
  if (endedBy === "run") return [];
  const { from } =
    endedBy === "full" ? windowAfter(recording) : { from: window.from + window.length };
  const recordHint =
    "To save a longer trace as a web page that you can step through, add --record FILE.html.";
  if (from === window.from)
    return ["", `This one ${unit} has more statements than fit here. ${recordHint}`];
  return ["", `The run goes on. To see what is next, add --trace-from ${from}. ${recordHint}`];
}

/**
 * Returns the entries, with the later iterations of each long loop replaced by a count of their
 * statements.
 */
function withLoopsFolded(entries: readonly Entry[]): (Entry | number)[] {
  const rows: (Entry | number)[] = [];
  /** This counts how often each line has run since the last event. */
  const runs = new Map<string, number>();
  let folded: Entry[] = [];
  function endFold(): void {
    rows.push(...(folded.length >= MIN_FOLD_LENGTH ? [folded.length] : folded));
    folded = [];
  }
  for (const entry of entries) {
    const place = `${entry.file} ${entry.line}`;
    const times = (runs.get(place) ?? 0) + 1;
    if (entry.event) runs.clear();
    else runs.set(place, times);
    // Once folding has begun, every repeated line is folded too, so that the rest of the loop's
    // body does not show.
    if (!entry.event && times > (folded.length > 0 ? 1 : MAX_LINE_REPEATS)) folded.push(entry);
    else {
      endFold();
      rows.push(entry);
    }
  }
  endFold();
  return rows;
}

export function drawTrace(recording: Recording): string {
  const { entries, files, actor, unit, window } = recording;
  if (entries.length === 0)
    return `The run has nothing to show after ${pluralise(window.from, unit)}.`;
  const mentionedPids = entries.flatMap((entry) => [entry.pid, childOf(entry) ?? entry.pid]);
  // Threads are numbered from 0. Processes and cars start at 1, and 0 then means that none is
  // running.
  const pids = [...new Set(mentionedPids)].filter((pid) => pid > 0 || actor === "thread");
  const lanes = new Lanes(pids.sort((one, other) => one - other));
  const sources = files.map(({ text }) => text.split("\n"));

  const shown = withLoopsFolded(entries);
  const rows = shown.map((entry, index) => {
    if (typeof entry === "number")
      return (
        lanes.drawPlainRow() +
        style.dim(`       … and ${pluralise(entry, "more statement")} on those lines`)
      );
    const next = shown[index + 1];
    const { file, line, event } = entry;
    const source = file === null || line === null ? "" : (sources[file]?.[line - 1] ?? "");
    const fileMarker =
      files.length > 1 && file !== null ? (files[file]?.isSolution ? "k" : " ") : "";
    const text = event
      ? describeEvent(event)
      : style.dim(fileMarker) + describeStatement(entry, source);
    return (lanes.draw(entry, typeof next === "object" ? next.pid : entry.pid) + text).trimEnd();
  });
  const solution = files.length > 1 ? files.find(({ isSolution }) => isSolution) : undefined;
  const markerLegend = solution
    ? [`A line that is marked k is in ${escapeLine(solution.name)}.`]
    : [];
  const heading = lanes.heading().trimEnd();
  const legend =
    pids.length > 0 ? [legendOf(recording), ...markerLegend, "", heading] : markerLegend;
  return [...legend, ...rows, ...adviceOnSeeingMore(recording)].join("\n");
}
