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

/** The linked course. The table has at most one row. */
export interface LtiCourseTable {
  platform_id: number;
  context_id: string;
  title: string | null;
  members_url: string | null;
  line_items_url: string | null;
  linked_at: Date;
}

/** There is a row for each assignment whose published grades are sent to the linked course. */
export interface LtiColumnsTable {
  assignment: string;
  platform_id: number;
  /**
   * The URL of the assignment's line item (its column at the platform). It is null until that has
   * been found or made.
   */
  url: string | null;
  /**
   * The URL of a duplicate line item for the same assignment, which the course site created for a
   * link to the assignment. No grades are sent to it.
   */
  spare_url: string | null;
  /** True if a student who turned nothing in by their deadline is sent a 0. */
  sends_zeros: Generated<boolean>;
  /**
   * When staff asked for the grades to be sent. It is null once that request has been carried out.
   */
  asked_at: Date | null;
  /**
   * When changed grades are next sent to the course site. `retry_at` takes precedence if it is set.
   * This is not the assignment's deadline.
   */
  due_at: Generated<Date>;
  /**
   * `problem` says why the last attempt to send the grades failed as a whole, `failures` counts
   * such attempts in a row, and `retry_at` is the time of the next try.
   */
  problem: string | null;
  failures: Generated<number>;
  retry_at: Date | null;
}
