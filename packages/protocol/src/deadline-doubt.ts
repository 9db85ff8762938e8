const DAY_MS = 86_400_000;
/** No term is this long. */
const FURTHEST_DAYS = 300;

/**
 * Why a deadline that was just typed may be a slip, such as last year's number in January. It is no
 * reason to refuse it: a class that turned in elsewhere is given its deadline afterwards.
 */
export function doubtAboutDeadline(dueAt: string, now: number): string | null {
  const days = (Date.parse(dueAt) - now) / DAY_MS;
  if (days < 0)
    return "That deadline has passed, so turn-ins are late from now on. Check its date.";
  if (days <= FURTHEST_DAYS) return null;
  return `That deadline is ${Math.floor(days)} days away. Check its year.`;
}
