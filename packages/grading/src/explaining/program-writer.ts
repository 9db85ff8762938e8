export function blockOf(statements: readonly string[]): string {
  return `{${statements.map((line) => `\n  ${line}`).join("")}\n}`;
}

/** Writes a run out as a TypeScript program, with a function for each process. */
export class ProgramWriter {
  /** By the name of each function, its statements. */
  private readonly functions = new Map<string, string[]>([["Main", []]]);
  private readonly names = new Map([[1, "Main"]]);

  add(pid: number, statement: string): void {
    this.functions.get(this.names.get(pid) ?? "")?.push(statement);
  }

  /** The program's `ending` must define `spawn`. */
  fork(parent: number, child: number): void {
    const name = `process${child}${this.names.has(child) ? `Reused${this.functions.size}` : ""}`;
    this.add(parent, `spawn(${name});`);
    this.names.set(child, name);
    this.functions.set(name, []);
  }

  /** The excerpt is the processes' functions alone. */
  write(
    parts: { comment: readonly string[]; imports: string[]; ending: string[] },
    bodyOf: typeof blockOf = blockOf,
  ): { source: string; excerpt: string } {
    const functions = [...this.functions].map(
      ([name, statements]) =>
        `${name === "Main" ? "export " : ""}function ${name}(): void ${bodyOf(statements)}`,
    );
    const { comment, imports, ending } = parts;
    const paragraphs = [
      comment.map((line) => `// ${line}`).join("\n"),
      ...(imports.length > 0 ? [`import { ${imports.join(", ")} } from "umix/user";`] : []),
      ...functions,
      ...ending,
    ];
    return { source: `${paragraphs.join("\n\n")}\n`, excerpt: functions.join("\n") };
  }
}
