/**
 * Builds the kit: the starter files and handouts that students get. The files in kit/ are copied.
 * Those in kit-text/ are templates, which are filled in for TypeScript and for C with values from
 * the grader's manifest. NAME.md becomes a Markdown document (a page), and NAME.txt becomes the
 * comment that opens NAME.ts and NAME.c.
 */
import { fileNameIn, type Language } from "#umix";
import { withAlignedTables } from "./tables.ts";
import { TemplateError, fillIn } from "./template.ts";
import { valuesOf, type GraderParts } from "./values.ts";

export const KIT_FOLDER = "kit";
export const KIT_TEXT_FOLDER = "kit-text";

const LAYOUTS = [
  { language: "typescript", folder: "", extension: ".ts" },
  { language: "c", folder: "c/", extension: ".c" },
] as const satisfies { language: Language; folder: string; extension: string }[];

type Layout = (typeof LAYOUTS)[number];
type Files = Map<string, string>;

function filesUnder(folder: string, files: Record<string, string>): Files {
  const inside = Object.entries(files).filter(([path]) => path.startsWith(`${folder}/`));
  return new Map(inside.map(([path, text]) => [path.slice(folder.length + 1), text]));
}

function asComment(text: string): string {
  const lines = text.trimEnd().split("\n");
  return lines.map((line) => `${`// ${line}`.trimEnd()}\n`).join("");
}

function addPage(kit: Files, path: string, text: string): void {
  // A page that is already in kit/ takes precedence over the template, so that a course can write
  // its own page for one language.
  if (!kit.has(path)) kit.set(path, withAlignedTables(text));
}

function addComment(kit: Files, path: string, text: string): void {
  const source = kit.get(path);
  if (source === undefined)
    throw new TemplateError(
      `This text becomes the opening comment of ${KIT_FOLDER}/${path}, but there is no such file.`,
    );
  kit.set(path, `${asComment(text)}\n${source}`);
}

function addTexts(kit: Files, texts: Files, grader: GraderParts, layout: Layout): void {
  const values = valuesOf(grader, layout.language);
  for (const [name, template] of texts) {
    const path = layout.folder + name;
    try {
      const text = fillIn(template.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n"), values);
      if (name.endsWith(".md")) addPage(kit, path, text);
      else if (name.endsWith(".txt"))
        addComment(kit, path.replace(/\.txt$/, layout.extension), text);
      else throw new TemplateError("Its name must end in .md or .txt.");
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      throw new TemplateError(`${KIT_TEXT_FOLDER}/${name}: ${error.message}`);
    }
  }
}

/**
 * Returns the files by their paths in the kit. The C files are under c/. Throws a TemplateError if
 * a template is invalid.
 */
export function buildKit(grader: GraderParts & { files: Record<string, string> }): Files {
  const kit = filesUnder(KIT_FOLDER, grader.files);
  const texts = filesUnder(KIT_TEXT_FOLDER, grader.files);
  const hasCode = ({ language, folder, extension }: Layout): boolean =>
    fileNameIn(grader.judge.kind, language) !== undefined &&
    [...kit.keys()].some((path) => path.startsWith(folder) && path.endsWith(extension));
  // A language with no source files in the kit gets no pages either, or it would seem that the
  // course offers that language.
  for (const layout of LAYOUTS.filter(hasCode)) addTexts(kit, texts, grader, layout);
  return kit;
}
