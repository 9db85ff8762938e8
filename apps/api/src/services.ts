/** The database, keys, limits and clock that every handler is given. */
import { ROSTER_LIMITS } from "#course";
import type { GraderLimits } from "#engine";
import type { Database, QueuedGrading } from "#store";
import type { CampusOidcClient } from "./accounts/campus.ts";
import type { ReceiptSigner } from "./keys/receipt-signer.ts";
import type { Sealer } from "./keys/seal.ts";

export interface ApiLimits {
  /** The maximum size of a turned-in file. */
  sourceBytes: number;
  /** The maximum size of an uploaded roster. */
  rosterBytes: number;
  rosterRows: number;
  /** This limit applies to each student. */
  turnInsPerMinute: number;
  /** The two limits on drafts apply to each person in each assignment. */
  draftBytes: number;
  draftFiles: number;
  /** For any limit that is absent here, the engine uses its default. */
  grader: Partial<GraderLimits>;
}

export const DEFAULT_LIMITS: ApiLimits = {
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
  /** Signs and verifies the receipts of turn-ins. */
  signer: ReceiptSigner;
  /** Encrypts the values that a browser holds for a while, such as the state of a sign-in. */
  sealer: Sealer;
  /** Where people reach the server: an origin, without a slash at the end. */
  publicUrl: string | undefined;
  /** The campus's OpenID Connect provider, if campus sign-in is set up. */
  campus: CampusOidcClient | undefined;
  limits: ApiLimits;
  /** Whether viewing a report starts a search for the lines that caused its failed tests. */
  isCauseSearchEnabled: boolean;
  now: () => Date;
  /**
   * Adds jobs to the grading queue. Call this after the gradings are committed. It never fails,
   * because the workers periodically refill the queue from the database with any job that is
   * missing.
   */
  enqueue: (gradings: readonly QueuedGrading[]) => void;
}
