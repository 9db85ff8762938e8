/**
 * Returns the command that installs or updates the students' tools from the server at `url`. npm 12
 * installs from a URL only with `--allow-remote`, and npm 10 and 11 accept that flag too.
 */
export function installCommandFor(url: string): string {
  return `npm install --global --allow-remote=all ${url}/kit/umix-student.tgz`;
}
