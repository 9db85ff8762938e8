/**
 * Reads the scores in a column of the grade book of an LTI platform (Canvas or Moodle), and scales
 * them to our assignment's points. A subject is the platform's id for a user.
 */
import { isSameLineItem } from "./addresses.ts";
import type { PlatformClient, Result } from "./platform-client.ts";

export interface PlatformGrade {
  /** Null if the grade was cleared. */
  score: number | null;
  comment: string | undefined;
}

/**
 * The results of this many students or fewer are fetched one by one. For more students, the whole
 * column is read.
 */
const MAX_INDIVIDUAL_FETCHES = 5;

/** Canvas returns ten results to a page unless it is asked for more. */
const PAGE_SIZE = 100;

/** Only the URLs of Moodle's line items have the parameter `type_id`. */
const isMoodle = (url: string): boolean => new URL(url).searchParams.has("type_id");

/**
 * Returns the present maximum of a column in Moodle. When that maximum changes, Moodle rescales the
 * scores but still reports the old maximum with each result. Canvas reports each score as it was
 * sent, so for Canvas this returns undefined.
 */
export async function findColumnMaximum(
  client: PlatformClient,
  url: string,
  lineItemsUrl: string | null,
): Promise<number | undefined> {
  if (!isMoodle(url)) return undefined;
  const columns = await client.columns(lineItemsUrl);
  return columns?.find(({ id }) => isSameLineItem(id, url))?.scoreMaximum ?? undefined;
}

interface PlatformColumnOptions {
  /** The full marks of our assignment. */
  maxScore: number;
  /** If this is known, it is used in place of the maximum that comes with each result. */
  columnMaximum: number | undefined;
  /** The platform's ids for all of our students. */
  knownSubjects: ReadonlySet<string>;
}

export class PlatformColumn {
  readonly #client: PlatformClient;
  readonly #url: string;
  readonly #options: PlatformColumnOptions;

  constructor(client: PlatformClient, url: string, options: PlatformColumnOptions) {
    this.#client = client;
    this.#url = url;
    this.#options = options;
  }

  /**
   * Returns the grades of `subjects`, keyed by subject. A student who has no result at the platform
   * is omitted. `expected` lists the subjects who should have a result. Results can be fetched by
   * id or by listing the column. If one method finds no result for a subject in `expected`, the
   * other is tried too. That is because Canvas lists a merged user under a new id but finds them by
   * the old id, and older versions of Canvas find nobody by id.
   */
  async read(subjects: string[], expected: string[]): Promise<Map<string, PlatformGrade>> {
    const areFew = subjects.length <= MAX_INDIVIDUAL_FETCHES;
    const found = areFew ? await this.#fetchEach(subjects) : await this.#fetchAll();
    const lost = expected.filter((subject) => !found.has(subject));
    if (lost.length > 0) {
      const more = areFew ? await this.#fetchAll() : await this.#fetchEach(lost);
      for (const [subject, result] of more) found.set(subject, result);
    }
    return new Map([...found].map(([subject, result]) => [subject, this.#gradeOf(result)]));
  }

  #gradeOf(result: Result): PlatformGrade {
    const { columnMaximum, maxScore } = this.#options;
    const given = result.resultScore ?? null;
    const maximum = columnMaximum || result.resultMaximum || 1;
    const score = given === null ? null : Math.round((given / maximum) * maxScore * 1000) / 1000;
    return { score, comment: result.comment ?? undefined };
  }

  async #fetchAll(): Promise<Map<string, Result>> {
    // Moodle's links to further pages are malformed. Without the `limit` parameter, it sends all
    // results in one page.
    const query: Record<string, string> = isMoodle(this.#url) ? {} : { limit: String(PAGE_SIZE) };
    const results = await this.#client.results(this.#url, query);
    return new Map(results.map((result) => [result.userId, result]));
  }

  async #fetchEach(subjects: string[]): Promise<Map<string, Result>> {
    const found = new Map<string, Result>();
    for (const subject of subjects) {
      const results = await this.#client.results(this.#url, { user_id: subject });
      const isUnderNewId = ({ userId }: Result): boolean =>
        results.length === 1 && !this.#options.knownSubjects.has(userId);
      const result = results.find((one) => one.userId === subject || isUnderNewId(one));
      if (result !== undefined) found.set(subject, result);
    }
    return found;
  }
}
