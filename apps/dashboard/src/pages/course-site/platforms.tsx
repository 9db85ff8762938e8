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
  jwksUrl: "Platform's public keys (JWKS) URL",
};

/** Labels for this server's LTI endpoints. At `pick`, a teacher picks an assignment to link to. */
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
        <p>Copy these URLs into the course site's LTI settings.</p>
        {Object.entries(OWN_URL_LABELS).map(([key, name]) => (
          <div key={key}>
            <span className="muted small">{name}</span>
            <Copyable name={name} text={addresses[key as keyof typeof OWN_URL_LABELS]} />
          </div>
        ))}
        <p>Then enter the values that the course site shows.</p>
        {Object.entries(PLATFORM_FIELD_LABELS).map(([name, label]) => (
          <Input key={name} name={name} label={label} required />
        ))}
      </DialogAction>
      <DialogAction
        label="Register"
        variant="primary"
        title="Register a platform"
        submitLabel="Create URL"
        submit={(_, send) => send.inviteRegistration()}
        showResult={({ url }) => <Copyable name="the registration URL" text={url} />}
      >
        <p>
          This creates a registration URL. Send it to the course site's administrator, who pastes it
          into the site's form for LTI dynamic registration. The URL can be used once, and expires
          in a week.
        </p>
      </DialogAction>
    </>
  );
  return (
    <Card
      title="Course sites (LTI platforms)"
      note={platforms.length === 0 && "none is registered"}
      actions={mayChange && actions}
      flush
    >
      <div className="divided">
        {platforms.map(({ id, issuer, clientId }) => {
          const remove = (
            <DialogAction
              label="Remove"
              variant="compact"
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
