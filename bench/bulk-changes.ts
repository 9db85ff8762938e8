import { sql } from "kysely";
import { type Benchmark, type Figure, range } from "./benchmark.ts";
import { classKernels } from "./kernels.ts";
import { insertPastSubmissions } from "./past-submissions.ts";
import { receiptsDuring } from "./receipts-during.ts";
import { PA1, startService } from "./service.ts";

/**
 * Measures how long turn-ins wait for their receipts while staff regrade, import or export a large
 * class.
 */
export const bulkChanges: Benchmark = async (setting) => {
  const count = setting.scaled(50_000);
  const service = await startService(setting, setting.scaled(5_000));
  const { admin, db } = service;
  const worker = await service.startWorker();
  await service.warmUp();
  await worker.stop();
  await insertPastSubmissions(db, classKernels(count));
  const figures: Figure[] = [];

  async function during<Result>(what: string, change: () => Promise<Result>): Promise<Result> {
    const { result, figure } = await receiptsDuring(service, what, change);
    figures.push(figure);
    return result;
  }

  const { id } = await during(`the start of a regrade of ${count}`, () =>
    admin.startRegrade({ params: PA1, body: {} }),
  );
  await sql`update gradings set status = 'graded', score = 100, max_score = 100 where regrade_id = ${id}`.execute(
    db,
  );
  await during("its apply", () => admin.applyRegrade({ params: { id }, body: {} }));
  await during("its undo", () => admin.undoRegrade({ params: { id } }));
  const rows = range(count).map((n) => `new${n},New Student${n},n${n}@example.edu\n`);
  const file = { name: "roster.csv", bytes: Buffer.from(`login,name,email\n${rows.join("")}`) };
  await during(`an import of ${count} rows`, () => admin.importRoster({ file }));
  await during("an export of the grade book", () => admin.exportGradeBook());
  return figures;
};
