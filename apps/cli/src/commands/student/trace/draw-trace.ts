import { count, eventAt, firstDifference, haltOutput, traceLength, type Run } from "#umix";
import { escapeText } from "../../../terminal/escape.ts";
import { padded, style, widthOf } from "../../../terminal/style.ts";
import { Captions, describeEvent, type Caption } from "./captions.ts";
import { Lanes, MARKS } from "./lanes.ts";
import { momentsOf, type Moment, type TraceWindow } from "./moments.ts";

export interface TracedRun {
  actual: Run;
  /** The same program under the built-in switch, when `actual` had a kernel. */
  expected: Run | null;
  window: TraceWindow;
}

const STATE_COLUMNS = ["line", "locals", "statics"] as const;

/** Time runs downwards: lanes on the left, then words, then the kernel's variables. */
export function drawTrace({ actual, expected, window }: TracedRun, columns: number): string {
  const excuse = whyNothingToDraw(actual, window);
  if (excuse !== null) return `${excuse}\n${escapeText(haltOutput(actual.halt)).trimEnd()}`;
  const moments = momentsOf(actual, window);
  const lanes = lanesBefore(actual, window);
  const captions = new Captions();
  const rows = moments.map((moment) => ({ moment, ...captions.of(moment) }));
  const { heading, layOut } = stateLayout(rows, columns - lanes.width);
  const differsAt = expected ? firstDifference(actual.trace, expected.trace) : -1;

  const lines = [legend(moments), "", lanes.heading() + style.dim(heading)];
  for (const [index, row] of rows.entries()) {
    const { moment } = row;
    const next = rows[index + 1]?.moment.pid ?? moment.pid;
    const [first = "", ...below] = layOut(row);
    if (moment.in === "process") {
      lanes.follow(moment.event);
      if (expected && moment.at === differsAt) below.push(describeExpected(expected, differsAt));
    }
    lines.push(lanes.draw(moment, next) + first);
    for (const text of below) lines.push(lanes.drawIdle(next) + text);
  }
  if (
    expected &&
    differsAt === traceLength(actual.trace) &&
    differsAt < window.from + window.length
  ) {
    lines.push(" ".repeat(lanes.width) + describeExpected(expected, differsAt));
  }
  lines.push(ending(actual, window));
  return lines.map((line) => line.trimEnd()).join("\n");
}

function whyNothingToDraw({ trace, halt }: Run, { from }: TraceWindow): string | null {
  if (halt.cause === "memory-limit" || halt.cause === "cpu-limit") {
    return "The run had to be stopped from outside, and its trace was lost with it.";
  }
  const length = traceLength(trace);
  return from > length ? `The run has only ${count(length, "event")}.` : null;
}

/** As many lanes as the window needs, and in the state in which it finds them. */
function lanesBefore({ trace }: Run, { from, length }: TraceWindow): Lanes {
  let highest = 1;
  for (let at = 0, event; at < from + length && (event = eventAt(trace, at)); at++) {
    if (event.kind === "fork") highest = Math.max(highest, event.child);
  }
  const lanes = new Lanes(highest);
  for (let at = 0, event; at < from && (event = eventAt(trace, at)); at++) lanes.follow(event);
  return lanes;
}

/** The variables get columns of their own if the terminal has room, and else a line below. */
function stateLayout(
  captions: Caption[],
  room: number,
): { heading: string; layOut: (caption: Caption) => string[] } {
  const used = STATE_COLUMNS.filter((column) => captions.some(({ state }) => state?.[column]));
  const cellsOf = ({ text, state }: Caption): string[] =>
    state ? [text, ...used.map((column) => state[column])] : [];
  const headings = ["", ...used];
  const table = captions.filter((caption) => caption.state).map(cellsOf);
  const widths = headings.map((heading, column) =>
    table.reduce((most, cells) => Math.max(most, widthOf(cells[column] ?? "")), heading.length),
  );
  const align = (cells: string[]): string =>
    cells.map((cell, at) => padded(cell, widths[at] ?? 0)).join("  ");
  const fits = table.length > 0 && align(headings).length <= room;

  return {
    heading: fits ? align(headings) : "",
    layOut(caption) {
      const { text, state } = caption;
      if (state === undefined) return [text];
      if (fits) return [align(cellsOf(caption))];
      const labelled = (label: string, list: string): string[] =>
        list === "" ? [] : [`${style.dim(label)} ${list}`];
      const lists = [...labelled("locals:", state.locals), ...labelled("statics:", state.statics)];
      const below = widthOf(lists.join("  ")) + 4 <= room ? [lists.join("  ")] : lists;
      const place = state.line && style.dim(`  line ${state.line}`);
      return [text + place, ...below.filter(Boolean).map((list) => `    ${list}`)];
    },
  };
}

function legend(moments: Moment[]): string {
  const lanes = `A lane for each pid:  ${MARKS.running} running  ${MARKS.waiting} waiting  ○ forked  × exited`;
  if (!moments.some((moment) => moment.in === "kernel" && moment.event.kind === "save"))
    return lanes;
  const [first, second] = [MARKS.firstReturn, MARKS.secondReturn].map(style.magenta);
  return `${lanes}\nOne call of SaveContext returns at ${first}, and again at the ${second} below it in that lane.`;
}

function describeExpected({ trace }: Run, at: number): string {
  const event = eventAt(trace, at);
  const instead = event ? `${event.pid} ${describeEvent(event)}` : "the run is over";
  return style.bold(style.red(`^ WRONG. With the built-in switch, ${instead}`));
}

function ending({ trace, halt }: Run, { from, length }: TraceWindow): string {
  const left = traceLength(trace) - (from + length);
  const rest = `\n${count(left, "more event")}. To see the next, add --trace-from ${from + length}\n`;
  return (left > 0 ? rest : "") + escapeText(haltOutput(halt));
}
