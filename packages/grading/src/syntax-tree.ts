/** Parses a student's file with Lezer, which reads both languages and accepts any text. */
import type { SyntaxNode } from "@lezer/common";
import { parser as cParser } from "@lezer/cpp";
import { parser as scriptParser } from "@lezer/javascript";
import type { Language } from "#umix";

export function syntaxTreeOf(language: Language, text: string): SyntaxNode {
  const parser = language === "c" ? cParser : scriptParser.configure({ dialect: "ts" });
  return parser.parse(text).topNode;
}

/** Returns the node's children, apart from comments. */
export function childrenOf(node: SyntaxNode): SyntaxNode[] {
  const children: SyntaxNode[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling) {
    if (!child.name.endsWith("Comment")) children.push(child);
  }
  return children;
}
