/** tables.ts explains the columns. */
export const course = `
create table course (
  only_row boolean primary key default true check (only_row),
  secret text not null,
  receipt_key text not null,
  canvas_columns jsonb,
  created_at timestamptz not null default now()
);

create table people (
  id integer primary key generated always as identity,
  login text collate "C" not null unique,
  role text not null check (role in ('student', 'ta', 'instructor')),
  name text not null,
  email text,
  student_id text,
  section text,
  canvas jsonb,
  active boolean not null default true
);

create table tokens (
  hash text primary key,
  person_id integer not null references people on delete cascade,
  kind text not null check (kind in ('issued', 'configured', 'link', 'session')),
  parent_hash text references tokens on delete cascade,
  created_at timestamptz not null default now(),
  expires_at timestamptz
);
create index on tokens (person_id);
create index on tokens (parent_hash) where parent_hash is not null;

create table grader_versions (
  version text primary key,
  name text not null,
  title text not null,
  max_score double precision not null,
  kit_version text not null,
  files json not null,
  created_at timestamptz not null default now(),
  published_at timestamptz not null default now()
);

create table assignments (
  name text primary key,
  title text not null,
  grader_version text not null references grader_versions,
  languages text[] not null default '{typescript,c}',
  timezone text not null default 'UTC',
  opens_at timestamptz,
  due_at timestamptz,
  closes_at timestamptz,
  grace_minutes integer not null default 0,
  late_penalty_percent double precision not null default 10,
  counting text not null default 'last' check (counting in ('last', 'best')),
  published_at timestamptz,
  created_at timestamptz not null default now()
);

create table submissions (
  id uuid primary key default gen_random_uuid(),
  assignment text not null references assignments,
  person_id integer not null references people on delete cascade,
  number integer not null,
  file_name text not null,
  language text not null,
  byte_count integer not null,
  sha256 text not null,
  received_at timestamptz not null,
  by_staff boolean not null default false,
  idempotency_key text,
  unique (person_id, assignment, number)
);
create unique index on submissions (person_id, assignment, idempotency_key)
  where idempotency_key is not null;

create table submission_files (
  submission_id uuid primary key references submissions on delete cascade,
  bytes bytea not null
);

create table adjustments (
  assignment text not null references assignments,
  person_id integer not null references people on delete cascade,
  extension jsonb,
  pin jsonb,
  override jsonb,
  waivers jsonb not null default '[]',
  primary key (assignment, person_id)
);

create table regrades (
  id integer primary key generated always as identity,
  assignment text not null references assignments,
  person_ids integer[],
  from_version text not null references grader_versions,
  to_version text not null references grader_versions,
  state text not null default 'open' check (state in ('open', 'applied', 'undone', 'cancelled')),
  created_at timestamptz not null default now(),
  applied_at timestamptz,
  ended_at timestamptz
);
create unique index on regrades (assignment) where state = 'open';

create table gradings (
  id uuid primary key default gen_random_uuid(),
  submission_id uuid not null references submissions on delete cascade,
  grader_version text not null references grader_versions,
  regrade_id integer references regrades,
  replaces_id uuid,
  in_force boolean not null,
  status text not null default 'queued'
    check (status in ('queued', 'running', 'graded', 'rejected', 'error', 'cancelled')),
  attempts integer not null default 0,
  claim uuid,
  lease_until timestamptz,
  request_id text,
  error text,
  created_at timestamptz not null default now(),
  started_at timestamptz,
  finished_at timestamptz,
  public_status text check (public_status in ('graded', 'rejected')),
  public_passed integer,
  public_total integer,
  score double precision,
  max_score double precision,
  diagnosis_id text,
  diagnosis_title text,
  unpassed_tests text[],
  check ((score is not null) = (status in ('graded', 'rejected')))
);
create unique index on gradings (submission_id) where in_force;
create index on gradings (submission_id);
create unique index on gradings (regrade_id, submission_id) where regrade_id is not null;
create index on gradings (created_at) where status in ('queued', 'running');
create index on gradings (created_at) where status = 'error';
create index on gradings (finished_at) where finished_at is not null;

create table public_reports (
  grading_id uuid primary key references gradings on delete cascade,
  report json not null
);

create table reports (
  grading_id uuid primary key references gradings on delete cascade,
  report json not null
);

create table workers (
  id uuid primary key,
  host text not null,
  pid integer not null,
  slots integer not null,
  version text not null,
  started_at timestamptz not null default now(),
  seen_at timestamptz not null default now()
);

create table audit_log (
  id integer primary key generated always as identity,
  at timestamptz not null default now(),
  actor_id integer references people on delete set null,
  action text not null,
  assignment text references assignments,
  subject_id integer references people on delete cascade,
  before jsonb,
  after jsonb
);
create index on audit_log (actor_id);
create index on audit_log (subject_id);
`;
