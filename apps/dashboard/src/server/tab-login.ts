/**
 * The login of the user that this tab believes is signed in. All windows of a browser share one
 * cookie, so a sign-in in another window changes the session but leaves this as it was.
 */
let login: string | null = null;

/** Returns the login of this tab's user, or null until someone has signed in. */
export function tabLogin(): string | null {
  return login;
}

export function setTabLogin(next: string): void {
  login = next;
}
