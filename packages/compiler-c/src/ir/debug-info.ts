/** Reads source positions, variable names and types from the IR's debug metadata. */
import type { Position, FileRole } from "#umix";
import type { CVariable } from "../module.ts";
import type { SourceText } from "../source-text.ts";
import { Metadata, type Node } from "./metadata.ts";
import { ShapeReader } from "./shapes.ts";
import { unquote } from "./syntax.ts";

export class DebugInfo {
  readonly metadata = new Metadata();
  readonly #source: SourceText;
  /**
   * A shape describes a C type. A brief shape has enough detail for error messages. A whole shape
   * also describes unions, bit-fields and the targets of pointers. It is needed when a run is
   * recorded, so that the viewer can show every variable.
   */
  readonly #briefShapes = new ShapeReader(this.metadata, "brief");
  readonly #wholeShapes: ShapeReader | null;

  constructor(source: SourceText, { isRecorded }: FileRole) {
    this.#source = source;
    this.#wholeShapes = isRecorded ? new ShapeReader(this.metadata, "whole") : null;
  }

  /**
   * Returns the source position of a location node or a function node. Returns null for code that
   * the compiler generated.
   */
  position(id: string | undefined): Position | null {
    const { line = "0", column, name } = this.metadata.node(id);
    if (line === "0") return null;
    if (name !== undefined) return this.#source.find(unquote(name), Number(line));
    return this.#source.position(Number(line), Number(column ?? 1));
  }

  variable(id: string | undefined): CVariable | null {
    const { name, line, type } = this.#variableNode(id);
    if (name === undefined || line === undefined) return null;
    return {
      name: unquote(name),
      line: this.#source.position(Number(line), 1).line,
      shape: this.#briefShapes.shapeOf(type),
      ...(this.#wholeShapes && { wholeShape: this.#wholeShapes.shapeOf(type) }),
    };
  }

  isAtFileScope(id: string | undefined): boolean {
    const scope = this.metadata.texts.get(this.#variableNode(id)["scope"] ?? "");
    return scope?.includes("!DICompileUnit(") ?? false;
  }

  #variableNode(id: string | undefined): Node {
    return this.metadata.node(this.metadata.node(id)["var"] ?? id);
  }
}
