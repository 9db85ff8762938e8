/** What the handlers work with. */
import { ROSTER_LIMITS } from "#course";
import type { GraderLimits } from "#engine";
import type { Database, QueuedGrading } from "#store";
import type { Campus } from "./access/campus.ts";
import type { Sealer } from "./access/seal.ts";
import type { ReceiptSigner } from "./turn-in/receipt-signer.ts";

export interface Limits {
  sourceBytes: number;
  rosterBytes: number;
  rosterRows: number;
  /** For each student. */
  turnInsPerMinute: number;
  /** For each person and assignment. */
  draftBytes: number;
  draftFiles: number;
  /** The engine has the defaults of these. */
  grader: Partial<GraderLimits>;
}

export const DEFAULT_LIMITS: Limits = {
  sourceBytes: 256 * 1024,
  rosterBytes: ROSTER_LIMITS.maxBytes,
  rosterRows: ROSTER_LIMITS.maxRows,
  turnInsPerMinute: 30,
  draftBytes: 1024 * 1024,
  draftFiles: 100,
  grader: {},
};

export interface Services {
  db: Database;
  signer: ReceiptSigner;
  sealer: Sealer;
  /** Where people reach the server: an origin, without a slash at the end. */
  publicUrl: string | undefined;
  campus: Campus | undefined;
  limits: Limits;
  /** Whether opening a report asks the workers to search for the cause of its failures. */
  findsCauses: boolean;
  now: () => Date;
  /** Call it after the commit. It cannot fail: workers find what the queue has missed. */
  enqueue: (gradings: readonly QueuedGrading[]) => void;
}
