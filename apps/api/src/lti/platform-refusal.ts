/**
 * Explains the error that an LTI platform (a course site such as Canvas) posts in place of a launch
 * message when it cannot authenticate the browser.
 */
import { BadLaunch } from "./verify-launch.ts";

const MAX_DESCRIPTION_CHARS = 300;

const NOT_SIGNED_IN =
  "You are not signed in to the course site. Sign in to it in this browser, and allow its cookies.";

const EXPLANATIONS = new Map([
  ["login_required", NOT_SIGNED_IN],
  ["interaction_required", NOT_SIGNED_IN],
  [
    "launch_no_longer_valid",
    'The link "Open in a new tab" works once, and only for a short time. Reload the page in the course site.',
  ],
  [
    "access_denied",
    "A different user may have signed in to the course site in this browser. Reload the course site's page, and try again.",
  ],
  [
    "unauthorized_client",
    "The course site does not know this tool. Its administrator may have turned it off.",
  ],
]);

/**
 * Returns the error to show to the user. Anyone can forge the platform's post, and its description
 * is shown verbatim, so callers pass `description` only if this browser began the login.
 */
export function explainRefusal(code: string, description: string | undefined): BadLaunch {
  const name = /^\w{1,60}$/.test(code) ? code : "an unknown error";
  const quoted = description?.slice(0, MAX_DESCRIPTION_CHARS).replace(/\p{C}/gu, " ");
  const sentences = [
    `The course site refused to open Umix Grader, and gave this reason: ${name}.`,
    quoted && `It says: "${quoted}".`,
    EXPLANATIONS.get(code),
  ];
  return new BadLaunch(sentences.filter(Boolean).join(" "));
}
