import { useState, type ReactNode } from "react";
import type { RegradeRequest, RequestMessage, StudentAssignment } from "#protocol";
import type { Send } from "../../server/send.ts";
import { useCourse } from "../../shell/course.ts";
import { Action } from "../../ui/action.tsx";
import { Card } from "../../ui/card.tsx";
import { useDraft } from "../../ui/drafts.ts";
import { Checkbox, TextArea } from "../../ui/field.tsx";
import type { FormValues } from "../../ui/form-values.ts";
import { Form } from "../../ui/form.tsx";
import { Notice } from "../../ui/notice.tsx";
import { Time, useServerNow } from "../../ui/time.tsx";

const REPLY_FORM = "reply";

/**
 * Holds the id of the newest message at the moment when the user began to type a reply, or null
 * while nothing is typed. Later messages count as unread. The id is saved with the reply's draft.
 */
function useLastSeenMessageId(): [number | null, (id: number | null) => void] {
  const draft = useDraft(REPLY_FORM);
  const [seen, setSeen] = useState(() => Number(draft.read("seen")) || null);

  function saveLastSeenId(id: number | null): void {
    draft.write("seen", String(id ?? ""));
    setSeen(id);
  }

  return [seen, saveLastSeenId];
}

interface ThreadProps {
  request: RegradeRequest;
  /**
   * The student's turn-ins, deadline and grade for the assignment. It is undefined until loaded.
   */
  standing: StudentAssignment | undefined;
}

export function Thread({ request, standing }: ThreadProps): ReactNode {
  const { id, login, isOpen, messages } = request;
  const { person } = useCourse().me;
  const now = useServerNow();
  // This count is the form's React key, so the form is emptied after each message.
  const [sentCount, setSentCount] = useState(0);
  const [seenAtTyping, setSeenAtTyping] = useLastSeenMessageId();
  const latest = messages.at(-1)?.id ?? 0;
  const lastSeen = seenAtTyping ?? latest;
  const unseen = messages.filter((one) => one.id > lastSeen && !one.isOwn);

  const reopens = !isOpen && person.login === login;
  const closesAt = standing?.requestsCloseAt ?? null;
  const mayWrite = !reopens || (closesAt !== null && now <= Date.parse(closesAt));

  function reply(form: FormValues, send: Send): Promise<unknown> {
    const change = reopens ? "reopen" : form.isChecked("resolve") ? "resolve" : undefined;
    return send.answerRequest({
      params: { id },
      body: { text: form.text("text"), change, lastSeen },
    });
  }

  function finish(): void {
    setSeenAtTyping(null);
    setSentCount(sentCount + 1);
  }

  const toggle = (
    <Action
      label={isOpen ? "Resolve" : "Reopen"}
      run={(send) =>
        send.answerRequest({
          params: { id },
          body: { change: isOpen ? "resolve" : "reopen", lastSeen },
        })
      }
    />
  );
  return (
    <Card title="Messages" actions={mayWrite && toggle}>
      {messages.map((message) => (
        <Message key={message.id} {...message} />
      ))}
      {mayWrite && unseen.length > 0 && (
        <UnreadMessagesNotice messages={unseen} onRead={() => setSeenAtTyping(latest)} />
      )}
      {mayWrite && (
        <Form
          key={sentCount}
          name={REPLY_FORM}
          submitLabel={reopens ? "Send and reopen" : "Send"}
          submit={reply}
          onDone={finish}
        >
          {reopens && <Notice tone="info">This request is resolved. A reply reopens it.</Notice>}
          <TextArea
            label="Reply"
            name="text"
            maxLength={2000}
            hint="At most 2,000 characters."
            onChange={({ target }) => setSeenAtTyping(target.value === "" ? null : lastSeen)}
            required
          />
          {isOpen && <Checkbox label="Mark the request as resolved" name="resolve" />}
        </Form>
      )}
      {!mayWrite && standing && (
        <Notice tone="neutral" title="This request is closed">
          It is resolved, and the time for requests about {request.assignment} has ended.
        </Notice>
      )}
    </Card>
  );
}

function Message({ author, text, change, at }: RequestMessage): ReactNode {
  return (
    <div>
      <strong>{author ?? "Someone"}</strong>{" "}
      <span className="muted small">
        {change && (change === "resolve" ? "resolved it, " : "reopened it, ")}
        <Time at={at} />
      </span>
      <p className="prose">{text}</p>
    </div>
  );
}

function UnreadMessagesNotice({
  messages,
  onRead,
}: {
  messages: RequestMessage[];
  onRead: () => void;
}): ReactNode {
  const authors = new Set(messages.map(({ author }) => author ?? "Someone"));
  const read = (
    <button type="button" className="button compact" onClick={onRead}>
      I have read it
    </button>
  );
  return (
    <Notice
      tone="warn"
      role="status"
      title={`${[...authors].join(" and ")} wrote while you were typing`}
      action={read}
    >
      Read the new messages above, and then press “I have read it”. Until then, you cannot resolve
      the request.
    </Notice>
  );
}
