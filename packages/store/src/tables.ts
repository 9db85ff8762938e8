/**
 * The tables, as Kysely sees them. Files and reports are large, so they have tables of their own.
 * That keeps it quick to scan a whole class's submissions and gradings.
 */
import type {
  Adjustments,
  Assignment,
  Explanation,
  ChangedGrade,
  PublicReport,
  Report,
  Role,
  CauseSearchScope,
  SubmissionStatus,
  AccountLink,
  Withdrawal,
} from "#protocol";
import type { ColumnType, Generated } from "kysely";
import type { LtiColumnsTable, LtiCourseTable, LtiPlatformsTable } from "./lti-tables.ts";

/** A column that is written as JSON text, and read as the parsed value. */
type Json<Value> = ColumnType<Value, string, string>;
type OptionalJson<Value> = ColumnType<Value, string | null | undefined, string | null>;

type Language = Assignment["languages"][number];

interface CourseTable {
  /**
   * The seed of the generated hidden tests. The keys that encrypt cookies are also derived from it.
   */
  secret: string;
  /** The Ed25519 private key that signs receipts, in PEM. */
  receipt_key: string;
  /** The RSA private key that signs LTI messages to the course site (such as Canvas), in PEM. */
  lti_key: string | null;
  /** How many free late days each student has for the term. */
  late_days: Generated<number>;
  /**
   * The number of days in which a student can request a regrade, counted from when the grade is
   * published or changed.
   */
  request_days: Generated<number>;
  /** The assignments in the Canvas grade book that was last imported as a roster. */
  canvas_columns: OptionalJson<unknown>;
  created_at: Generated<Date>;
}

interface PeopleTable {
  /** The late days that this person has in addition to the course's `late_days`. */
  extra_late_days: Generated<number>;
  /** By how many days each of this person's deadlines is extended. */
  standing_extension_days: Generated<number>;
  id: Generated<number>;
  login: string;
  role: Role;
  name: string;
  email: string | null;
  student_id: string | null;
  section: string | null;
  /**
   * The student's identifying columns from a Canvas export. Canvas needs them again in a grade book
   * that it imports.
   */
  canvas: OptionalJson<unknown>;
  active: Generated<boolean>;
}

/**
 * "issued": a personal token that staff issue. "configured": the token in UMIX_ADMIN_TOKEN. "link":
 * a one-time sign-in link. "session": a browser's session. "device": a token from `umix login`.
 */
export type TokenKind = "issued" | "configured" | "link" | "session" | "device";

interface TokensTable {
  hash: string;
  person_id: number;
  kind: TokenKind;
  /**
   * The hash of the token from which this one was made. Deleting that token deletes this one too.
   */
  parent_hash: string | null;
  created_at: Generated<Date>;
  expires_at: Date | null;
  /**
   * The campus or course site account whose sign-in led to this token. Unlinking that account
   * revokes the token.
   */
  account_id: number | null;
  /** The name that a device gave itself, for a token of the kind `device`. */
  device_name: string | null;
}

/**
 * Each row links an external account (campus single sign-on, or a course site such as Canvas) to a
 * person. A removed link keeps its row, so that the account is not matched to the same person again
 * automatically.
 */
interface ExternalAccountsTable extends Pick<
  AccountLink,
  "source" | "issuer" | "subject" | "state" | "basis" | "reason"
> {
  id: Generated<number>;
  person_id: number;
  claims: Json<AccountLink["claims"]>;
  /**
   * True if the course site gave this account a teacher's role at its last LTI launch (sign-in). It
   * is recorded only for people who are students here.
   */
  launches_as_teacher: Generated<boolean>;
  changed_at: Generated<Date>;
}

/** A `umix login` that waits for its approval. */
interface DeviceRequestsTable {
  /** The hash of the secret with which `umix login` polls for approval. */
  hash: string;
  /** The short code that the person types into the approval page. */
  user_code: string;
  device_name: string;
  /** The IP address from which the request came. */
  address: string;
  /** The hash of the session or token that approved the request. */
  approved_by: string | null;
  expires_at: Date;
}

interface GraderVersionsTable {
  version: string;
  name: string;
  title: string;
  max_score: number;
  kind: string;
  /** The version of the starter files (the kit) that students get with this grader. */
  kit_version: string;
  files: Json<Record<string, string>>;
  created_at: Generated<Date>;
  /**
   * When the version was last published. Publishing the same files again makes them the newest
   * version again.
   */
  published_at: Generated<Date>;
}

interface AssignmentsTable {
  name: string;
  title: string;
  grader_version: string;
  languages: Generated<Language[]>;
  timezone: Generated<string>;
  opens_at: Date | null;
  due_at: Date | null;
  closes_at: Date | null;
  /**
   * The maximum number of late days that a student may spend on this assignment. Null means no
   * limit.
   */
  most_late_days: number | null;
  grace_minutes: Generated<number>;
  late_penalty_percent: Generated<number>;
  /** Which of the on-time turn-ins the grade is based on: the last or the best. */
  counting: Generated<Assignment["counting"]>;
  weight: Generated<number>;
  /** The items that staff mark by hand, such as style, each with its points. */
  items: OptionalJson<Assignment["items"]>;
  /** When the grades were published to students, or null. */
  published_at: Date | null;
  created_at: Generated<Date>;
}

interface SubmissionsTable {
  id: Generated<string>;
  assignment: string;
  person_id: number;
  /** A student's turn-ins to one assignment are numbered from 1. */
  number: number;
  file_name: string;
  language: Language;
  byte_count: number;
  sha256: string;
  received_at: Date;
  by_staff: Generated<boolean>;
  idempotency_key: string | null;
  /**
   * This is set while staff have withdrawn the submission. It is still graded, so that it can be
   * restored at once.
   */
  withdrawal: OptionalJson<Withdrawal>;
}

/**
 * What staff decided for one student on one assignment. The type `Adjustments` describes the
 * columns.
 */
interface AdjustmentsTable {
  assignment: string;
  person_id: number;
  extension: OptionalJson<Adjustments["extension"]>;
  /** The turn-in that staff chose to count for the grade. */
  pin: OptionalJson<Adjustments["pin"]>;
  override: OptionalJson<Adjustments["override"]>;
  waivers: OptionalJson<Adjustments["waivers"]>;
  marks: OptionalJson<Adjustments["marks"]>;
  excusal: OptionalJson<Adjustments["excusal"]>;
}

/**
 * A student whose grade is published later than the class's, because of an extension. For them, the
 * row takes the place of the assignment's own `published_at`.
 */
interface LatePublicationsTable {
  assignment: string;
  person_id: number;
  /** Null while their grade is withheld. */
  published_at: Date | null;
}

interface RegradesTable {
  id: Generated<number>;
  assignment: string;
  /** The students who are regraded, or null for the whole class. */
  person_ids: number[] | null;
  from_version: string;
  to_version: string;
  state: Generated<"open" | "applied" | "undone" | "cancelled">;
  created_at: Generated<Date>;
  applied_at: Date | null;
  ended_at: Date | null;
  /**
   * How many students kept their grade when the regrade was applied. It is null if that was not
   * recorded.
   */
  unchanged: number | null;
}

/** Each row has one grade that a regrade changed, with its values before and after. */
interface RegradeChangesTable {
  regrade_id: number;
  person_id: number;
  assignment: string;
  change: Json<unknown>;
}

/**
 * Each row is the grading of one submission by one grader version. A job in the queue holds the
 * grading's id.
 */
interface GradingsTable {
  id: Generated<string>;
  submission_id: string;
  /** A trigger copies `for_assignment` and `for_person` from the submission. */
  for_assignment: Generated<string>;
  for_person: Generated<number>;
  grader_version: string;
  regrade_id: number | null;
  /**
   * For a regrade's grading, the grading that it replaces when the regrade is applied, and that an
   * undo makes current again.
   */
  replaces_id: string | null;
  /**
   * True for exactly one grading of each submission: the current one, which counts for grades.
   * Current gradings go ahead of the others in the queue.
   */
  in_force: boolean;
  status: Generated<SubmissionStatus | "cancelled">;
  attempts: Generated<number>;
  /** A random id for a worker's current attempt, or null if no worker holds the grading. */
  claim: string | null;
  /**
   * When the claim expires unless it is renewed. For a queued grading, the time before which it is
   * not retried.
   */
  lease_until: Date | null;
  /** The id of the HTTP request that made this grading, for the log. */
  request_id: string | null;
  error: string | null;
  created_at: Generated<Date>;
  started_at: Date | null;
  finished_at: Date | null;
  /** The columns from here on are copies of parts of the reports. See report-summary.ts. */
  public_status: PublicReport["status"] | null;
  public_passed: number | null;
  public_total: number | null;
  score: number | null;
  max_score: number | null;
  diagnosis_id: string | null;
  diagnosis_title: string | null;
  unpassed_tests: string[] | null;
}

/**
 * Each row is a search for the lines that caused a grading's failed tests. `claim` and
 * `lease_until` work as in `gradings`, and `explanation` is the result.
 */
interface CauseSearchesTable {
  grading_id: string;
  /** Whether the search covers only the public tests, or all of them. */
  scope: CauseSearchScope;
  created_at: Generated<Date>;
  /** When someone last requested the report while this search had no result. */
  opened_at: Date | null;
  attempts: Generated<number>;
  claim: string | null;
  lease_until: Date | null;
  explanation: OptionalJson<Explanation | null>;
}

interface WorkersTable {
  id: string;
  host: string;
  pid: number;
  /** How many gradings the worker can run at once. */
  slots: number;
  version: string;
  started_at: Generated<Date>;
  seen_at: Generated<Date>;
  /** The error that keeps the worker from using the queue, or null if there is none. */
  queue_trouble: string | null;
  /**
   * The error that keeps the worker from running its sandbox under bubblewrap. It is null if there
   * is none, or if that confinement is turned off.
   */
  confinement_trouble: string | null;
}

/**
 * An entry may refer to people only through `actor_id` and `subject_id`, so that all entries about
 * a person can be found when that person is erased.
 */
interface AuditLogTable {
  id: Generated<number>;
  at: Generated<Date>;
  actor_id: number | null;
  action: string;
  /** This is not a foreign key, because the row outlives an assignment that is removed. */
  assignment: string | null;
  subject_id: number | null;
  before: OptionalJson<unknown>;
  after: OptionalJson<unknown>;
}

/** Each row is one grade that the audit log's entry `entry_id` changed. */
interface GradeChangesTable {
  entry_id: number;
  person_id: number;
  /** This is not a foreign key, because the row outlives an assignment that is removed. */
  assignment: string;
  /** Whether the student's grade in this assignment was published once the change was made. */
  published: boolean;
  before: Json<ChangedGrade["before"]>;
  after: Json<ChangedGrade["after"]>;
  /** If `after` is pending, the lowest and the highest score that it can become. */
  range: OptionalJson<ChangedGrade["range"]>;
  /**
   * True if the real grade did not change, but the grade that the student sees did, for example to
   * Pending. `before` and `after` are then what the student sees.
   */
  only_as_shown: boolean;
  /** When the grade changed, if the student could see the change, and otherwise null. */
  shown_at: Date | null;
}

/** Each row is a student's request for a regrade. Its messages are in `request_messages`. */
interface RequestsTable {
  id: Generated<number>;
  assignment: string;
  person_id: number;
  submission_id: string | null;
  /** The name of the test or rule that the student asks about, if they named one. */
  topic: string | null;
  is_open: Generated<boolean>;
}

interface RequestMessagesTable {
  id: Generated<number>;
  request_id: number;
  author_id: number | null;
  by_staff: boolean;
  text: string;
  /** How this message changed the state of its request, or null if it did not. */
  change: "resolve" | "reopen" | null;
  at: Date;
}

/** Each row is a comment by staff on one turn-in. */
interface CommentsTable {
  id: string;
  submission_id: string;
  line: number | null;
  text: string;
  /**
   * The diagnosis id of the shared comment from which an earlier release copied this row. It is
   * null in all other rows.
   */
  diagnosis: string | null;
  author_id: number | null;
  at: Date;
}

/** Each row is a comment by staff that appears on every turn-in whose report has this diagnosis. */
interface SharedCommentsTable {
  id: string;
  assignment: string;
  diagnosis: string;
  text: string;
  author_id: number | null;
  at: Date;
}

interface IdempotencyKeysTable {
  person_id: number;
  key: string;
  content_hash: string;
  /**
   * The id of the record that the request created. It is null only inside the transaction that
   * claims the key.
   */
  made_id: string | null;
}

/**
 * Each row is a file that a person is editing in the workbench. `revision` is a hash of its text.
 */
interface DraftsTable {
  person_id: number;
  assignment: string;
  name: string;
  text: string;
  revision: string;
  saved_at: Date;
}

export interface DatabaseTables {
  course: CourseTable;
  people: PeopleTable;
  tokens: TokensTable;
  outside_accounts: ExternalAccountsTable;
  device_requests: DeviceRequestsTable;
  grader_versions: GraderVersionsTable;
  assignments: AssignmentsTable;
  submissions: SubmissionsTable;
  submission_files: { submission_id: string; bytes: Buffer };
  drafts: DraftsTable;
  /**
   * Solutions from outside the class, to compare turn-ins with. `place` is the solution's position
   * in the assignment's list.
   */
  known_solutions: { assignment: string; place: number; name: string; text: string };
  adjustments: AdjustmentsTable;
  late_publications: LatePublicationsTable;
  regrades: RegradesTable;
  regrade_changes: RegradeChangesTable;
  gradings: GradingsTable;
  public_reports: { grading_id: string; report: Json<PublicReport> };
  reports: { grading_id: string; report: Json<Report> };
  cause_searches: CauseSearchesTable;
  workers: WorkersTable;
  audit_log: AuditLogTable;
  grade_moves: GradeChangesTable;
  requests: RequestsTable;
  request_messages: RequestMessagesTable;
  comments: CommentsTable;
  shared_comments: SharedCommentsTable;
  /** The people from whose turn-ins staff have removed a shared comment. */
  comment_exemptions: { comment_id: string; person_id: number };
  /** The published grades, comments and replies that each student has been shown. */
  seen_news: { person_id: number; assignment: string; item_id: string };
  idempotency_keys: IdempotencyKeysTable;
  lti_platforms: LtiPlatformsTable;
  lti_course: LtiCourseTable;
  lti_nonces: { nonce: string; expires_at: Date };
  lti_columns: LtiColumnsTable;
  /** What was last sent to the course site for each student. `record` is a `ScoreRecord`. */
  lti_scores: { assignment: string; person_id: number; record: Json<unknown> };
}
