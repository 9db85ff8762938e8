/** What each student's column should hold, beside what it is known to hold. Nothing here calls the platform. */
import { PUSH_STATES, type Assignment, type Push, type PushedScore } from "#protocol";
import * as store from "#store";
import type { Database, ScoreRecord } from "#store";
import { loadGradeBook, type GradeBookRow } from "../grades/grade-book.ts";
import { findLinked } from "./linked.ts";

export interface Cell {
  row: GradeBookRow;
  /** Their id at the platform. */
  subject: string | undefined;
  /** Null: no grade. Undefined: it is not known yet, so whatever is there stays. */
  wanted: number | null | undefined;
  /** What was sent. A failure to send an earlier grade is left out, since it no longer applies. */
  record: ScoreRecord;
}

const NEVER_SENT: ScoreRecord = { sent: null, excused: [], obstacle: null };

/** Call it in a snapshot. */
export async function loadCells(
  db: Database,
  assignment: Assignment,
  issuer: string,
  sendsZeros: boolean,
): Promise<Cell[]> {
  const ties = (await store.listTies(db, { issuer })).filter(({ state }) => state === "tied");
  const subjects = new Map(ties.map(({ personId, subject }) => [personId, subject]));
  const records = await store.listScoreRecords(db, assignment.name);
  return (await loadGradeBook(db, assignment)).map((row) => {
    const { status, score } = row.grade;
    const wanted =
      status === "graded" ? score : status !== "missing" ? undefined : sendsZeros ? 0 : null;
    const record = records.get(row.member.id) ?? NEVER_SENT;
    const obstacle = record.obstacle?.score === wanted ? record.obstacle : null;
    return { row, subject: subjects.get(row.member.id), wanted, record: { ...record, obstacle } };
  });
}

export function isSettled({ wanted, record }: Cell): boolean {
  return record.sent === wanted && record.excused.length === 0 && record.obstacle === null;
}

function stateOf(cell: Cell, isOn: boolean): Pick<PushedScore, "state" | "reason"> {
  const { row, subject, wanted, record } = cell;
  if (wanted === undefined || (wanted === null && isSettled(cell)))
    return { state: "unsent", reason: row.grade.reason };
  if (subject === undefined)
    return {
      state: "unsent",
      reason: "They have no account from the course site. Sync the roster.",
    };
  if (record.obstacle) return record.obstacle;
  if (isSettled(cell)) return { state: "sent", reason: "" };
  return isOn
    ? { state: "waiting", reason: "It is about to be sent." }
    : { state: "unsent", reason: "Sending has not begun." };
}

/** Call it in a snapshot. */
export async function describePush(db: Database, assignment: Assignment): Promise<Push> {
  const linked = await findLinked(db);
  const column = await store.findColumn(db, assignment.name);
  const isOn = column !== undefined && assignment.publishedAt !== null;
  const sendsZeros = column?.sends_zeros ?? false;
  const cells = linked ? await loadCells(db, assignment, linked.platform.issuer, sendsZeros) : [];
  const order = Object.keys(PUSH_STATES);
  const students = cells
    .map((cell) => {
      const { state, reason } = stateOf(cell, isOn);
      return {
        login: cell.row.member.login,
        name: cell.row.member.name,
        score: cell.wanted ?? null,
        state,
        reason,
      };
    })
    .sort((one, other) => order.indexOf(one.state) - order.indexOf(other.state));
  const problem = !linked
    ? "No course site is linked."
    : assignment.publishedAt === null
      ? "Grades are not published, so none is sent."
      : (column?.problem ?? null);
  return { isOn, isUnderWay: isOn && column.asked_at !== null, sendsZeros, problem, students };
}
