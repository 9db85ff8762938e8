import type { Database } from "./database.ts";

interface CourseSecrets {
  /** The seed of the generated hidden tests. Encryption keys are also derived from it. */
  secret: string;
  /** The private key with which the receipts of turn-ins are signed. */
  receiptKey: string;
}

/**
 * Stores the course's secrets. Returns false, and changes nothing, if the course exists already.
 */
export async function createCourse(db: Database, secrets: CourseSecrets): Promise<boolean> {
  const result = await db
    .insertInto("course")
    .values({ secret: secrets.secret, receipt_key: secrets.receiptKey })
    .onConflict((conflict) => conflict.doNothing())
    .executeTakeFirstOrThrow();
  return result.numInsertedOrUpdatedRows === 1n;
}

export async function readCourseSecret(db: Database): Promise<string> {
  return (await db.selectFrom("course").select("secret").executeTakeFirstOrThrow()).secret;
}

export async function readReceiptKey(db: Database): Promise<string> {
  return (await db.selectFrom("course").select("receipt_key").executeTakeFirstOrThrow())
    .receipt_key;
}

/** Stores the assignment columns of the Canvas grade book that was imported as a roster. */
export async function saveCanvasColumns(db: Database, columns: unknown[]): Promise<void> {
  await db
    .updateTable("course")
    .set({ canvas_columns: JSON.stringify(columns) })
    .execute();
}

export async function readCanvasColumns<Column>(db: Database): Promise<Column[] | null> {
  const course = await db.selectFrom("course").select("canvas_columns").executeTakeFirstOrThrow();
  return course.canvas_columns as Column[] | null;
}
