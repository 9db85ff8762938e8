import { pluralise } from "#umix";

/** Returns the headline of a turn-in's test results. `noun` is "test" or "public test". */
export function summarizeTests(total: number, notPassed: number, noun: string): string {
  if (total === 0) return `This assignment has no ${noun}s`;
  if (notPassed === 0) return `Every ${noun} passes`;
  return `${notPassed} of ${pluralise(total, noun)} did not pass`;
}
