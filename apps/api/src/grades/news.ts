/**
 * Finds a student's news: the grades, comments and replies to regrade requests that they have not
 * been shown yet. The news is computed from the student's own view of their standing (their
 * deadline, turn-ins and grade in one assignment), so nothing hidden is revealed.
 */
import type { NewsItem, StudentAssignment } from "#protocol";
import * as store from "#store";
import type { Database } from "#store";

function gradeNews({ grade }: StudentAssignment): NewsItem[] {
  if (grade?.excused) return [{ kind: "grade", id: "grade excused" }];
  if (grade === undefined || grade.score === null) return [];
  return [{ kind: "grade", id: `grade ${grade.score}` }];
}

/**
 * A comment that staff wrote for everyone with a certain diagnosis can appear on several of a
 * student's turn-ins. It is listed as news only on the turn-in that counts.
 */
async function commentNews(db: Database, standing: StudentAssignment): Promise<NewsItem[]> {
  const { grade, submissions, otherComments = [] } = standing;
  // `otherComments` lists the student's other turn-ins that have comments.
  const counted = submissions.filter(({ id }) => id === grade?.submissionId);
  const news: NewsItem[] = [];
  for (const { id, number } of [...counted, ...otherComments]) {
    for (const comment of await store.listComments(db, id)) {
      if (comment.diagnosis !== null && id !== grade?.submissionId) continue;
      news.push({ kind: "comment", id: `comment ${comment.id}`, turnIn: { id, number } });
    }
  }
  return news;
}

async function regradeReplyNews(
  db: Database,
  personId: number,
  assignment: string,
): Promise<NewsItem[]> {
  const requests = await store.listRequests(db, { assignment, personId });
  return requests.flatMap(({ id: requestId, messages }) =>
    messages
      .filter(({ byStaff }) => byStaff)
      .map(({ id }): NewsItem => ({ kind: "answer", id: `answer ${id}`, requestId })),
  );
}

async function listItems(
  db: Database,
  personId: number,
  standing: StudentAssignment,
): Promise<NewsItem[]> {
  return [
    ...gradeNews(standing),
    ...(await commentNews(db, standing)),
    ...(await regradeReplyNews(db, personId, standing.assignment.name)),
  ];
}

/** `standing` must be the student's own view, and not that of staff. */
export async function listNews(
  db: Database,
  personId: number,
  standing: StudentAssignment,
): Promise<NewsItem[]> {
  const items = await listItems(db, personId, standing);
  if (items.length === 0) return [];
  const seen = await store.listSeenNews(db, { personId, assignment: standing.assignment.name });
  return items.filter(({ id }) => !seen.has(id));
}

/**
 * Records that the student has seen these items. Items that no longer exist are forgotten, so a
 * grade that returns to an earlier value counts as news again.
 */
export async function markSeen(
  db: Database,
  personId: number,
  standing: StudentAssignment,
  ids: readonly string[],
): Promise<void> {
  const newsKey = { personId, assignment: standing.assignment.name };
  const existing = new Set((await listItems(db, personId, standing)).map(({ id }) => id));
  const shown = ids.filter((id) => existing.has(id));
  const gone = [...(await store.listSeenNews(db, newsKey))].filter((id) => !existing.has(id));
  await store.addSeenNews(db, newsKey, shown);
  await store.removeSeenNews(db, newsKey, gone);
}
