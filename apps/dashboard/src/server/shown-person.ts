/**
 * The login of the person whom this page shows. All windows of a browser share one cookie, so a
 * sign-in in another window changes the session but leaves this as it was.
 */
let login: string | null = null;

/** Returns the login of the person whom the page shows, or null until someone has signed in. */
export function shownLogin(): string | null {
  return login;
}

export function setShownLogin(next: string): void {
  login = next;
}
