import type { ReactNode } from "react";
import type { CourseSite, NewPlatform, Platform } from "#protocol";
import { useMayCall } from "../../shell/course.ts";
import { DialogAction } from "../../ui/action.tsx";
import { Card } from "../../ui/card.tsx";
import { Copyable } from "../../ui/copyable.tsx";
import { Input } from "../../ui/field.tsx";
import { Setting } from "../../ui/setting.tsx";

const PLATFORM_FIELD_LABELS: Record<keyof NewPlatform, string> = {
  issuer: "Issuer, or platform ID",
  clientId: "Client ID",
  authUrl: "Authentication request URL",
  tokenUrl: "Access token URL",
  jwksUrl: "Its public keys URL",
};

const OWN_URL_LABELS = {
  login: "Login URL",
  launch: "Launch and redirect URL",
  pick: "Deep linking URL",
  jwks: "Public keys URL",
} as const;

interface PlatformsProps {
  platforms: Platform[];
  addresses: NonNullable<CourseSite["addresses"]>;
}

export function Platforms({ platforms, addresses }: PlatformsProps): ReactNode {
  const mayChange = useMayCall("addPlatform");
  const actions = (
    <>
      <DialogAction
        label="Add by hand"
        title="Register a platform by hand"
        submitLabel="Register"
        submit={(form, send) =>
          send.addPlatform({
            body: Object.fromEntries(
              Object.keys(PLATFORM_FIELD_LABELS).map((name) => [name, form.text(name)]),
            ) as NewPlatform,
          })
        }
      >
        {Object.entries(OWN_URL_LABELS).map(([key, name]) => (
          <div key={key}>
            <span className="muted small">{name}</span>
            <Copyable name={name} text={addresses[key as keyof typeof OWN_URL_LABELS]} />
          </div>
        ))}
        {Object.entries(PLATFORM_FIELD_LABELS).map(([name, label]) => (
          <Input key={name} name={name} label={label} required />
        ))}
      </DialogAction>
      <DialogAction
        label="Register"
        look="primary"
        title="Register a platform"
        submitLabel="Make the address"
        submit={(_, send) => send.inviteRegistration()}
        showResult={({ url }) => <Copyable name="the registration address" text={url} />}
      >
        <p>
          You get an address for the course site's administrator to paste there. It works once, for
          a week.
        </p>
      </DialogAction>
    </>
  );
  return (
    <Card
      title="Platforms"
      note={platforms.length === 0 && "none is registered"}
      actions={mayChange && actions}
      flush
    >
      <div className="divided">
        {platforms.map(({ id, issuer, clientId }) => {
          const remove = (
            <DialogAction
              label="Remove"
              look="compact"
              title={`Remove platform ${id}`}
              submitLabel="Remove"
              danger
              submit={(_, send) => send.removePlatform({ params: { id } })}
            >
              <p>Nobody can then sign in from this platform, and its course is unlinked.</p>
            </DialogAction>
          );
          return (
            <Setting
              key={id}
              name={`Platform ${id}`}
              note={`Client ${clientId}`}
              actions={mayChange && remove}
            >
              {issuer}
            </Setting>
          );
        })}
      </div>
    </Card>
  );
}
