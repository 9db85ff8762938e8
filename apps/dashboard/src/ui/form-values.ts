import { trimText } from "#protocol";

/** Reads the fields of a submitted form by their names. */
export class FormValues {
  readonly #data: FormData;

  constructor(form: HTMLFormElement) {
    this.#data = new FormData(form);
  }

  text(name: string): string {
    const value = this.#data.get(name);
    return typeof value === "string" ? trimText(value) : "";
  }

  textOrNull(name: string): string | null {
    return this.text(name) || null;
  }

  number(name: string): number {
    return Number(this.text(name));
  }

  isChecked(name: string): boolean {
    return this.#data.has(name);
  }

  #files(name: string): File[] {
    // A file field that was left alone is sent as one file without a name.
    return this.#data
      .getAll(name)
      .filter((value): value is File => value instanceof File && value.name !== "");
  }

  /** Returns the files of the selected folder, keyed by their paths relative to that folder. */
  folder(name: string): Map<string, File> {
    return new Map(
      this.#files(name).map((file) => [file.webkitRelativePath.replace(/^[^/]*\//, ""), file]),
    );
  }

  /** The name of the file in the form, if it has exactly one. */
  onlyFileName(): string | null {
    const [first, ...others] = [...new Set(this.#data.keys())].flatMap((name) => this.#files(name));
    return first !== undefined && others.length === 0 ? first.name : null;
  }

  fileOrNull(name: string): File | null {
    return this.#files(name)[0] ?? null;
  }

  file(name: string): File {
    const file = this.fileOrNull(name);
    if (!file) throw new Error("Choose a file first.");
    return file;
  }
}
