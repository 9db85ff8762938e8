/** Shows the campus and course-site accounts that sign a person in. */
import type { ReactNode } from "react";
import type { Person, AccountLink } from "#protocol";
import { useApi } from "../../server/queries.ts";
import { useMayCall } from "../../shell/course.ts";
import { ROLE_NAMES } from "../../text/labels.ts";
import { Action, DialogAction } from "../../ui/action.tsx";
import { Card } from "../../ui/card.tsx";
import { Fact, Facts } from "../../ui/facts.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Setting } from "../../ui/setting.tsx";

type Account = Pick<AccountLink, "source" | "issuer" | "subject" | "claims">;

const SOURCE_NAMES: Record<AccountLink["source"], string> = {
  campus: "Campus",
  lti: "Course site",
};

function describeAccount({ claims: { name, email, login }, subject }: Account): string {
  return [name, email ?? login].filter(Boolean).join(", ") || subject;
}

export function AccountFacts({ account }: { account: Account }): ReactNode {
  const { source, issuer, subject, claims } = account;
  return (
    <Facts>
      <Fact name={SOURCE_NAMES[source]}>{issuer}</Fact>
      {claims.name && <Fact name="Name">{claims.name}</Fact>}
      {claims.login && <Fact name="Login">{claims.login}</Fact>}
      {claims.email && <Fact name="Email">{claims.email}</Fact>}
      {claims.studentId && <Fact name="Student id">{claims.studentId}</Fact>}
      <Fact name="Account id">{subject}</Fact>
    </Facts>
  );
}

function UnlinkAccountButton({ accountLink }: { accountLink: AccountLink }): ReactNode {
  const { login, id, source } = accountLink;
  if (!useMayCall("removeAccount") && source === "lti") return null;
  return (
    <DialogAction
      label="Remove"
      variant="compact"
      title={`Remove this account from ${login}`}
      submitLabel="Remove"
      danger
      submit={(_, send) => send.removeAccount({ params: { login, id } })}
    >
      <AccountFacts account={accountLink} />
      <p>
        All sessions, devices and tokens that were created by signing in with this account will be
        revoked
        {source === "lti" && ", and the person's grades will no longer be sent to the course site"}.
        To sign in again, the person needs a token or a sign-in link, or an instructor must confirm
        the account.
      </p>
    </DialogAction>
  );
}

/**
 * Lists a person's linked accounts as `Setting` rows. With `mayAdd`, a person who has no linked
 * campus account gets a button to link one.
 */
export function LinkedAccounts({ login, mayAdd }: { login: string; mayAdd?: boolean }): ReactNode {
  const list = useApi("listTiedAccounts", { params: { login } });
  const campusUrl = useApi("getSignInOptions", {}).data?.campusUrl;
  const add = (
    <a className="button compact" href={`${campusUrl}?tie=true&next=/account`}>
      Link your campus account
    </a>
  );
  return (
    <Loaded query={list}>
      {({ accounts }) => (
        <>
          {accounts.map((accountLink) => (
            <Setting
              key={accountLink.id}
              name={SOURCE_NAMES[accountLink.source]}
              note={accountLink.issuer}
              actions={<UnlinkAccountButton accountLink={accountLink} />}
            >
              {describeAccount(accountLink)}
            </Setting>
          ))}
          {mayAdd && campusUrl && accounts.every(({ source }) => source !== "campus") && (
            <Setting name="Campus" actions={add}>
              A campus account signs you in without a token.
            </Setting>
          )}
        </>
      )}
    </Loaded>
  );
}

function UnconfirmedAccount({
  accountLink,
  person,
}: {
  accountLink: AccountLink;
  person: Person;
}): ReactNode {
  const params = { login: accountLink.login, id: accountLink.id };
  const whom = `${person.name} (${person.login}, ${ROLE_NAMES[person.role]})`;
  const actions = (
    <>
      <Action label="Refuse" variant="compact" run={(send) => send.removeAccount({ params })} />
      <DialogAction
        label="Confirm"
        variant="compact"
        title={`Is this ${person.name}?`}
        submitLabel="Confirm"
        submit={(_, send) => send.confirmAccount({ params })}
      >
        <AccountFacts account={accountLink} />
        <p>
          Anyone who uses this account will be signed in as {whom}. If in doubt, ask them first.
        </p>
      </DialogAction>
    </>
  );
  return (
    <Setting name={SOURCE_NAMES[accountLink.source]} note={accountLink.reason} actions={actions}>
      {describeAccount(accountLink)} would sign in as {whom}.
    </Setting>
  );
}

/** Lists the accounts that an instructor must confirm before they can sign anyone in. */
export function UnconfirmedAccounts({
  accountLinks,
  people,
}: {
  accountLinks: AccountLink[];
  people: Person[];
}): ReactNode {
  const byLogin = new Map(people.map((person) => [person.login, person]));
  const rows = accountLinks.flatMap((accountLink) => {
    const person = accountLink.state === "waiting" && byLogin.get(accountLink.login);
    return person
      ? [<UnconfirmedAccount key={accountLink.id} accountLink={accountLink} person={person} />]
      : [];
  });
  if (rows.length === 0) return null;
  return (
    <Card title="Accounts to confirm" flush>
      <div className="divided">{rows}</div>
    </Card>
  );
}
