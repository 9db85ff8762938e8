/**
 * Explains the error that an LTI platform (a course site such as Canvas) posts in place of a launch
 * message when it cannot authenticate the browser.
 */
import { BadLaunch } from "./verify-launch.ts";

const MOST_DESCRIPTION_CHARS = 300;

const NOT_SIGNED_IN =
  "You are not signed in to the course site. Sign in to it in this browser, and allow its cookies.";

const EXPLANATIONS = new Map([
  ["login_required", NOT_SIGNED_IN],
  ["interaction_required", NOT_SIGNED_IN],
  [
    "launch_no_longer_valid",
    'The link "Open in a new tab" works once, and only for a short time. Reload the page in the course site.',
  ],
  ["access_denied", "Someone else may have signed in there since its page was loaded."],
  [
    "unauthorized_client",
    "The course site does not know this tool. Its administrator may have turned it off.",
  ],
]);

/** Anyone can post such an error, so pass its description only if this browser began the login. */
export function explainRefusal(code: string, description: string | undefined): BadLaunch {
  const name = /^\w{1,60}$/.test(code) ? code : "an unknown error";
  const quoted = description?.slice(0, MOST_DESCRIPTION_CHARS).replace(/\p{C}/gu, " ");
  const sentences = [
    `The course site did not send the launch, and gave this reason: ${name}.`,
    quoted && `It says: "${quoted}".`,
    EXPLANATIONS.get(code),
  ];
  return new BadLaunch(sentences.filter(Boolean).join(" "));
}
