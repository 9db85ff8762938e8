/**
 * An esbuild plugin for the guests, which are the scripts that run Umix and a student's code. V8
 * compiles a guest afresh for every file, so the plugin rewrites two constructs that V8 is slow at.
 * docs/performance.md has the gain.
 *
 * - A private member takes more bytecode than a property, and a private getter calls V8's runtime.
 *   So `this.#fuel` becomes `this.$1a2b3c_fuel`.
 * - V8 allocates the function in `a.b = () => c` in its old generation. All that the function refers
 *   to, which may be a whole run, then survives until a full collection. So the assignment becomes
 *   `a.b = Object(() => c)`, which assigns the same function.
 */
import { parse } from "@babel/parser";
import { isFunction, traverseFast, type Node } from "@babel/types";
import type { Plugin } from "esbuild";
import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";

/**
 * The classes whose instances are handed to a student's code. Their members must stay private, so
 * they are not rewritten.
 */
const CLASSES_THAT_STUDENTS_HOLD = new Set(["WrongValue"]);

/** The characters of a file from `start` up to `end` are replaced by `text`. */
interface Replacement {
  start: number;
  end: number;
  text: string;
}

function isHeldByStudents(statement: Node): boolean {
  const node = statement.type === "ExportNamedDeclaration" ? statement.declaration : statement;
  return node?.type === "ClassDeclaration" && CLASSES_THAT_STUDENTS_HOLD.has(node.id?.name ?? "");
}

/** If the node assigns to a property or initialises a field, returns the value that it stores. */
function valueAssignedToProperty(node: Node): Node | null | undefined {
  if (node.type === "ClassProperty" || node.type === "ClassPrivateProperty") return node.value;
  const isToProperty =
    node.type === "AssignmentExpression" && node.left.type === "MemberExpression";
  return isToProperty ? node.right : null;
}

function replacementsAt(node: Node, privatePrefix: string): Replacement[] {
  if (node.type === "PrivateName") {
    const start = node.start as number;
    return [{ start, end: start + "#".length, text: privatePrefix }];
  }
  const value = valueAssignedToProperty(node);
  if (!isFunction(value)) return [];
  const insertion = (at: number, text: string): Replacement => ({ start: at, end: at, text });
  return [insertion(value.start as number, "Object("), insertion(value.end as number, ")")];
}

function rewrite(source: string): string {
  const { program } = parse(source, { sourceType: "module", plugins: ["typescript"] });
  const replacements: Replacement[] = [];
  for (const statement of program.body.filter((one) => !isHeldByStudents(one))) {
    // Each class gets its own prefix, because a subclass may reuse a private name of its base class.
    const text = source.slice(statement.start as number, statement.end as number);
    const prefix = `$${createHash("sha256").update(text).digest("hex").slice(0, 6)}_`;
    traverseFast(statement, (node) => void replacements.push(...replacementsAt(node, prefix)));
  }
  let rewritten = source;
  for (const { start, end, text } of replacements.sort((one, other) => other.start - one.start))
    rewritten = rewritten.slice(0, start) + text + rewritten.slice(end);
  return rewritten;
}

/** Returns the plugin. It rewrites each file only once, however many guests are built with it. */
export function guestPlugin(): Plugin {
  const rewrittenFiles = new Map<string, Promise<string>>();
  return {
    name: "guest",
    setup(build) {
      build.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
        if (!rewrittenFiles.has(path))
          rewrittenFiles.set(path, readFile(path, "utf8").then(rewrite));
        return { contents: await rewrittenFiles.get(path), loader: "ts" };
      });
    },
  };
}
