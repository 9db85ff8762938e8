import Markdown from "markdown-to-jsx/react";
import { memo, type ComponentProps, type ReactNode } from "react";
import { Message } from "../../ui/message.tsx";
import { exercisesIn, type Folder } from "../files/folder.ts";
import { exerciseTextOf, type ExerciseText } from "./exercise-text.ts";

/** Opens a link in a new tab, so that the student does not leave the editor. */
function NewTabLink(props: ComponentProps<"a">): ReactNode {
  return <a {...props} target="_blank" rel="noreferrer" />;
}

/** Headings are moved down one level, because the workbench's title is the page's only h1. */
const MARKDOWN = {
  disableParsingRawHTML: true,
  forceBlock: true,
  overrides: {
    h1: { component: "h2" },
    h2: { component: "h3" },
    h3: { component: "h4" },
    a: NewTabLink,
  },
} as const;

const KitPage = memo(function KitPage({ text }: { text: string }): ReactNode {
  return <Markdown options={MARKDOWN}>{text}</Markdown>;
});

interface InstructionsPanelProps {
  folder: Folder;
  /**
   * The name of the page or exercise to show. If it is null or names a file without instructions,
   * the first page is shown.
   */
  name: string | null;
  onChoose: (name: string) => void;
}

/** The assignment's pages and the texts of its exercises, as they were handed out. */
export function InstructionsPanel({ folder, name, onChoose }: InstructionsPanelProps): ReactNode {
  const pages = [...folder.starterFiles]
    .filter(([path]) => path.endsWith(".md"))
    .map(([path, text]) => ({
      name: path,
      title: /^# (.+)/m.exec(text)?.[1] ?? path,
      content: <KitPage text={text} />,
    }));
  const exercises = exercisesIn(folder).flatMap((file) => {
    const text = exerciseTextOf(file.text);
    return text ? [{ name: file.name, title: text.title, content: <Exercise {...text} /> }] : [];
  });
  const all = [...pages, ...exercises];
  const shown = all.find((one) => one.name === name) ?? all[0];
  if (shown === undefined)
    return <p className="muted">This assignment has no written instructions.</p>;
  return (
    <div className="stack">
      {all.length > 1 && (
        <select
          aria-label="Page"
          value={shown.name}
          onChange={({ target }) => onChoose(target.value)}
        >
          {all.map((one) => (
            <option key={one.name} value={one.name}>
              {one.title}
            </option>
          ))}
        </select>
      )}
      <p className="muted small">
        This text mentions terminal commands. The Help tab lists the button to press for each.
      </p>
      <div className="reading">{shown.content}</div>
    </div>
  );
}

function Exercise({ title, blocks }: ExerciseText): ReactNode {
  return (
    <>
      <h2>{title}</h2>
      {blocks.map((block, index) => {
        if (block.form === "preformatted") return <pre key={index}>{block.text}</pre>;
        if (block.form === "list") {
          return (
            <ol key={index}>
              {block.items.map((item) => (
                <li key={item}>
                  <Message>{item}</Message>
                </li>
              ))}
            </ol>
          );
        }
        return (
          <p key={index}>
            <Message>{block.text}</Message>
          </p>
        );
      })}
    </>
  );
}
