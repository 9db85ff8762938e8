import { Download, KeyRound } from "lucide-react";
import type { ReactNode } from "react";
import type { Person } from "#protocol";
import { pluralise } from "#umix";
import { DialogAction } from "../../ui/action.tsx";
import { Copyable } from "../../ui/copyable.tsx";
import { Notice } from "../../ui/notice.tsx";
import { BYTE_ORDER_MARK, saveFile } from "../../ui/save-file.ts";
import { Time } from "../../ui/time.tsx";

const saveTokens = (csv: string): void => saveFile("tokens.csv", BYTE_ORDER_MARK + csv);

export function IssueTokens({ studentsWithoutToken }: { studentsWithoutToken: number }): ReactNode {
  return (
    <DialogAction
      label="Issue tokens"
      icon={KeyRound}
      title="Issue tokens for a mail merge"
      submitLabel="Issue and download"
      submit={(_, send) => send.issueTokens()}
      onDone={({ tokens, csv }) => tokens.length > 0 && saveTokens(csv)}
      showResult={({ tokens, csv }) =>
        tokens.length === 0 ? (
          <Notice tone="info" title="Every student has a token already" />
        ) : (
          <Notice
            tone="good"
            title={`${pluralise(tokens.length, "token is", "tokens are")} in tokens.csv`}
            action={
              <button type="button" className="button compact" onClick={() => saveTokens(csv)}>
                <Download /> Save again
              </button>
            }
          >
            The tokens cannot be shown again. Check that tokens.csv was saved before you close this
            dialog.
          </Notice>
        )
      }
    >
      <p>
        {pluralise(studentsWithoutToken, "student has", "students have")} no token. Each gets one,
        in a CSV file with their name and email. Existing tokens keep working.
      </p>
    </DialogAction>
  );
}

export function NewToken({ person: { login, name } }: { person: Person }): ReactNode {
  return (
    <DialogAction
      label="New token"
      variant="compact"
      title={`A new token for ${name}`}
      submitLabel="Issue"
      submit={(_, send) => send.rotateToken({ params: { login } })}
      showResult={({ token }) => (
        <>
          <p>Copy it now. It is not shown again.</p>
          <Copyable name="the token" text={token} />
        </>
      )}
    >
      <p>
        Earlier tokens and sign-in links stop working, and devices and other browsers are signed
        out.
      </p>
    </DialogAction>
  );
}

export function NewSignInLink({ person: { login, name } }: { person: Person }): ReactNode {
  return (
    <DialogAction
      label="New link"
      variant="compact"
      title={`A sign-in link for ${name}`}
      submitLabel="Make the link"
      submit={(_, send) => send.createSignInLink({ params: { login } })}
      showResult={({ path, expiresAt }) => (
        <>
          <p>
            It works once, until <Time at={expiresAt} />.
          </p>
          <Copyable name="the link" text={location.origin + path} />
        </>
      )}
    >
      <p>The link can be used only once. Whoever opens it first is signed in as {login}.</p>
    </DialogAction>
  );
}
