import type * as t from "@babel/types";
import { CompileError, diagnosticAt, unsupportedSyntaxError } from "../compile-error.ts";

export const NO_ASYNC_HINT =
  "Write ordinary functions. Umix switches between processes without async, await or yield.";

/** Throws for syntax that has no meaning in Umix. */
export function refuseUnsupported(node: t.Node): void {
  if ("async" in node && node.async === true)
    throw unsupportedSyntaxError(node, "async", NO_ASYNC_HINT);
  if ("generator" in node && node.generator === true) {
    throw unsupportedSyntaxError(node, "A generator", NO_ASYNC_HINT);
  }
  switch (node.type) {
    case "AwaitExpression":
      throw unsupportedSyntaxError(node, "await", NO_ASYNC_HINT);
    case "ForOfStatement":
      if (node.await) throw unsupportedSyntaxError(node, "for await", NO_ASYNC_HINT);
      return;
    case "Import":
    case "ImportExpression":
      throw unsupportedSyntaxError(node, "import()", "Import at the top of the file.");
    case "MetaProperty":
      if (node.meta.name === "import") throw unsupportedSyntaxError(node, "import.meta");
      return;
    case "Decorator":
      throw unsupportedSyntaxError(node, "A decorator");
    case "ClassAccessorProperty":
      throw unsupportedSyntaxError(node, "An accessor field", "Use a plain field.");
    case "TSExportAssignment":
      throw unsupportedSyntaxError(node, "export =", "Write export in front of the function.");
    case "VariableDeclaration":
      if (node.kind.includes("using"))
        throw unsupportedSyntaxError(node, "using", "Use try and finally.");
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
