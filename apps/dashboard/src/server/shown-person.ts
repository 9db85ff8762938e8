/**
 * Whose page this is. All windows of a browser share one cookie, so a sign-in in another window
 * changes whom the server takes this one for, but it does not change this.
 */
let login: string | null = null;

/** Null until someone has signed in. */
export function shownLogin(): string | null {
  return login;
}

export function showPerson(next: string): void {
  login = next;
}
