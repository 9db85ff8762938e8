/** The tables of the link to a course site, as Kysely sees them. */
import type { Generated } from "kysely";

export interface LtiPlatformsTable {
  id: Generated<number>;
  issuer: string;
  client_id: string;
  auth_url: string;
  token_url: string;
  jwks_url: string;
}

/** At most one row. */
export interface LtiCourseTable {
  platform_id: number;
  context_id: string;
  title: string | null;
  members_url: string | null;
  line_items_url: string | null;
  linked_at: Date;
}

/** An assignment whose published grades go to the linked course. */
export interface LtiColumnsTable {
  assignment: string;
  platform_id: number;
  /** Of its line item. Null until that has been found or made. */
  url: string | null;
  /** Of a second line item for the assignment, which a link has and we do not fill. */
  spare_url: string | null;
  sends_zeros: Generated<boolean>;
  /** When staff asked for a pass that has not ended yet. */
  asked_at: Date | null;
  /** Of the next pass, unless there is a `retry_at`. */
  due_at: Generated<Date>;
  /** Why the last pass failed as a whole, how many have in a row, and when to try again. */
  problem: string | null;
  failures: Generated<number>;
  retry_at: Date | null;
}
