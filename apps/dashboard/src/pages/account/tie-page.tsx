import { Link, useNavigate } from "@tanstack/react-router";
import type { ReactNode } from "react";
import { useApi } from "../../server/queries.ts";
import { useCourse } from "../../shell/course.ts";
import { Form } from "../../ui/form.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { AccountFacts } from "../people/accounts.tsx";
import { QuestionPage } from "./question-page.tsx";

/** Asks the user whether to link ("tie") a campus or course-site account to their login here. */
export function TiePage(): ReactNode {
  const { person } = useCourse().me;
  const offer = useApi("getOfferedAccount", {});
  const navigate = useNavigate();
  return (
    <QuestionPage title="Is this account yours?">
      <Loaded query={offer}>
        {({ account }) =>
          account === null ? (
            <p>
              There is no account to add. Open this site again from the course site, or add your
              campus account under <Link to="/account">your account</Link>.
            </p>
          ) : (
            <Form
              submitLabel="Tie it to me"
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
    </QuestionPage>
  );
}
