import { useLocation } from "@tanstack/react-router";
import { useEffect, type ReactNode } from "react";
import { signIn, useApi } from "../server/queries.ts";
import { Input } from "../ui/field.tsx";
import { Form } from "../ui/form.tsx";
import { Loading } from "../ui/loaded.tsx";
import { toastError } from "../ui/toasts.tsx";
import logo from "./logo.svg";

export async function signInByLink(code: string): Promise<void> {
  await signIn(code).catch((error: Error) => toastError(error.message));
}

export function SignIn(): ReactNode {
  useEffect(() => {
    document.title = "Sign in · Umix Grader";
  }, []);
  const options = useApi("getSignInOptions", {});
  const { href, pathname } = useLocation();
  if (options.isPending) return <Loading />;
  const campusUrl = options.data?.campusUrl;

  // /account/tie is the page that asks the user whether to link an account to their login.
  return (
    <div className="card stack sign-in">
      <img src={logo} alt="" width="36" height="36" />
      <h1>Sign in to Umix Grader</h1>
      {pathname === "/account/tie" && (
        <p>
          Sign in to Umix Grader first. You can then link your login to the campus or course-site
          account that you just used.
        </p>
      )}
      {campusUrl && (
        <>
          <a className="button primary" href={`${campusUrl}?next=${encodeURIComponent(href)}`}>
            Sign in with your campus account
          </a>
          <p className="muted small">
            Signing out of Umix Grader does not sign you out of your campus account. On a shared
            machine, also{" "}
            <a href={options.data?.campusSignOutUrl}>sign out of your campus account</a>.
          </p>
          <p className="muted small">Or, if you have a token:</p>
        </>
      )}
      <Form submitLabel="Sign in" submit={(form) => signIn(form.text("token"))}>
        <Input
          label="Token"
          name="token"
          type="password"
          autoComplete="current-password"
          hint="The one that your course sent you. If it is lost, ask an instructor for another."
          required
          autoFocus={!campusUrl}
        />
      </Form>
    </div>
  );
}
