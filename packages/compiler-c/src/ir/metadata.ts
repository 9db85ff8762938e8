import { splitTopLevel } from "./syntax.ts";

/** The fields of a node such as `!DILocation(line: 3, column: 9)`, as text. */
export type Node = Partial<Record<string, string>>;

/** The IR's metadata, which is a list of numbered nodes. */
export class Metadata {
  /** The text of each node, by its id, such as `!12`. */
  readonly texts = new Map<string, string>();

  node(id: string | undefined): Node {
    const text = this.texts.get(id ?? "") ?? "";
    const node: Node = {};
    for (const field of splitTopLevel(text.slice(text.indexOf("(") + 1, -1), ",")) {
      const colon = field.indexOf(": ");
      node[field.slice(0, colon)] = field.slice(colon + 2);
    }
    return node;
  }

  /** Returns the nodes of a list such as `!{!3, !4}`. */
  list(id: string | undefined): Node[] {
    return (this.texts.get(id ?? "")?.match(/!\d+/g) ?? []).map((item) => this.node(item));
  }
}
