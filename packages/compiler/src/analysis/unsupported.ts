import type * as t from "@babel/types";
import { CompileError, diagnosticAt, unsupported } from "../compile-error.ts";

export const SYNCHRONOUS =
  "Write ordinary functions. Umix switches between processes without async, await or yield.";

/** Throws for syntax that has no meaning in Umix. */
export function refuseUnsupported(node: t.Node): void {
  if ("async" in node && node.async === true) throw unsupported(node, "async", SYNCHRONOUS);
  if ("generator" in node && node.generator === true) {
    throw unsupported(node, "A generator", SYNCHRONOUS);
  }
  switch (node.type) {
    case "AwaitExpression":
      throw unsupported(node, "await", SYNCHRONOUS);
    case "ForOfStatement":
      if (node.await) throw unsupported(node, "for await", SYNCHRONOUS);
      return;
    case "Import":
    case "ImportExpression":
      throw unsupported(node, "import()", "Import at the top of the file.");
    case "MetaProperty":
      if (node.meta.name === "import") throw unsupported(node, "import.meta");
      return;
    case "Decorator":
      throw unsupported(node, "A decorator");
    case "ClassAccessorProperty":
      throw unsupported(node, "An accessor field", "Use a plain field.");
    case "TSExportAssignment":
      throw unsupported(node, "export =", "Write export in front of the function.");
    case "VariableDeclaration":
      if (node.kind.includes("using")) throw unsupported(node, "using", "Use try and finally.");
      return;
    case "RegExpLiteral":
      checkRegExp(node);
  }
}

/**
 * Throws if a regular expression is invalid. Babel does not check its pattern, so this compiles it
 * with `new RegExp`.
 */
function checkRegExp(node: t.RegExpLiteral): void {
  try {
    new RegExp(node.pattern, node.flags);
  } catch {
    throw new CompileError(diagnosticAt(node, "syntax-error", "Invalid regular expression."));
  }
}
