import { Link, useNavigate } from "@tanstack/react-router";
import type { ReactNode } from "react";
import { useApi } from "../../server/queries.ts";
import { useCourse } from "../../shell/course.ts";
import { Form } from "../../ui/form.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { AccountFacts } from "../people/accounts.tsx";
import { PromptPage } from "./prompt-page.tsx";

/**
 * Asks the user whether to link the campus or course-site account that they just used to their
 * login here. The API calls that account "offered", and calls linking "tying".
 */
export function LinkAccountPage(): ReactNode {
  const { person } = useCourse().me;
  const pendingAccount = useApi("getOfferedAccount", {});
  const navigate = useNavigate();
  return (
    <PromptPage title="Is this account yours?">
      <Loaded query={pendingAccount}>
        {({ account }) =>
          account === null ? (
            <p>
              No account is waiting to be linked. Open Umix Grader again from your course site (such
              as Canvas), or link your campus account under <Link to="/account">your account</Link>.
            </p>
          ) : (
            <Form
              submitLabel="Link this account"
              submit={(_, send) => send.tieOfferedAccount({ body: account })}
              onDone={({ next }) => void navigate({ href: next, replace: true })}
              onCancel={() => void navigate({ to: "/account" })}
            >
              <AccountFacts account={account} />
              <p>
                Anyone who signs in with that account will be signed in here as {person.name} (
                {person.login}).
              </p>
            </Form>
          )
        }
      </Loaded>
    </PromptPage>
  );
}
