/** Simple HTML pages, outside the dashboard, for the steps of campus sign-in and LTI. */
import type { FastifyInstance, FastifyReply } from "fastify";

export interface PlainPage {
  title: string;
  paragraphs: string[];
  link?: { href: string; text: string; inNewTab?: boolean };
  /** Each button is a form that posts its `fields` to its `action`. */
  buttons?: { text: string; action: string; fields: Record<string, string> }[];
  scriptUrl?: string;
}

const STYLE = `
:root { color-scheme: light dark; font: 1rem/1.5 system-ui, sans-serif; }
main { max-width: 34rem; margin: 12vh auto; padding: 0 1.25rem; overflow-wrap: anywhere; }
h1 { font-size: 1.375rem; line-height: 1.25; }
a { color: light-dark(#3451d1, #93a8ff); }
button { font: inherit; width: 100%; margin: 0.25rem 0; padding: 0.5rem 1rem; text-align: start; }
`;

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

export function sendPlainPage(reply: FastifyReply, status: number, page: PlainPage): FastifyReply {
  const { title, paragraphs, link, buttons = [], scriptUrl } = page;
  const forms = buttons.map(({ text, action, fields }) => {
    const inputs = Object.entries(fields).map(
      ([name, value]) => `<input type="hidden" name="${name}" value="${escapeHtml(value)}">`,
    );
    return `<form method="post" action="${escapeHtml(action)}">${inputs.join("")}<button>${escapeHtml(text)}</button></form>`;
  });
  return reply.code(status).type("text/html; charset=utf-8").send(`<!doctype html>
<html lang="en">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)} · Umix Grader</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/plain.css">
<main>
<h1>${escapeHtml(title)}</h1>
${paragraphs.map((text) => `<p>${escapeHtml(text)}</p>`).join("\n")}
${link ? `<p><a href="${escapeHtml(link.href)}"${link.inNewTab ? ' target="_blank"' : ""}>${escapeHtml(link.text)}</a></p>` : ""}
${forms.join("\n")}
</main>
${scriptUrl ? `<script src="${scriptUrl}"></script>` : ""}
</html>`);
}

/** Serves the style sheet as a file, since the content security policy allows no inline style. */
export function addPlainPageStyle(app: FastifyInstance): void {
  app.get("/plain.css", (_, reply) => reply.type("text/css").send(STYLE));
}
