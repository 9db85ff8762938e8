/**
 * The command that installs or updates the students' tools from the server at `url`. npm 12 refuses
 * a package from an address unless it is given the flag, which npm 10 and 11 accept too.
 */
export function installCommandFor(url: string): string {
  return `npm install --global --allow-remote=all ${url}/kit/umix-student.tgz`;
}
