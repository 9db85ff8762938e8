import { InvalidArgumentError, Option } from "commander";
import { DEFAULT_LIMITS, DEFAULT_SOURCE_LIMITS, type Limits } from "#umix";
import { wholeNumber } from "../../../options.ts";

/** The limits that the user changed with `--limit`. */
export type LimitOverrides = Partial<Limits & { sourceBytes: number; sourceNesting: number }>;

const DEFAULTS: Required<LimitOverrides> = {
  sourceBytes: DEFAULT_SOURCE_LIMITS.bytes,
  sourceNesting: DEFAULT_SOURCE_LIMITS.nesting,
  ...DEFAULT_LIMITS,
};

export function limitOption(): Option {
  const description = "change one of the limits below; may be repeated";
  return new Option("--limit <name=number>", description).argParser(addLimit);
}

export function describeLimits(): string {
  const settings = Object.entries(DEFAULTS).map(([name, value]) => `  ${name}=${value}`);
  return `\nLimits:\n${settings.join("\n")}`;
}

function addLimit(setting: string, overrides: LimitOverrides | undefined): LimitOverrides {
  const [name = "", ...value] = setting.split("=");
  if (!Object.hasOwn(DEFAULTS, name)) {
    throw new InvalidArgumentError(
      `There is no limit named "${name}". The limits are ${Object.keys(DEFAULTS).join(", ")}.`,
    );
  }
  // isolated-vm requires at least 8 MiB for an isolate.
  const min = name === "memoryMiB" ? 8 : 1;
  return { ...overrides, [name]: wholeNumber(min, 2 ** 30)(value.join("=")) };
}
