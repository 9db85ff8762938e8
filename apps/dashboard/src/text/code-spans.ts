/** Splits a message at its pairs of backticks. The parts at odd indexes are code. */
export function splitAtCode(message: string): string[] {
  return message.split(/`([^`\n]+)`/);
}
