/**
 * The modules "umix/user" and "umix/kernel" export the calls and constants that the kind of
 * assignment declares.
 */
import type { Call, Kind, FileRole } from "#umix";

export const MODULES = { program: "umix/user", kernel: "umix/kernel" } as const;

export type ModuleName = (typeof MODULES)[keyof typeof MODULES];

export function isModuleName(name: string): name is ModuleName {
  return name === MODULES.program || name === MODULES.kernel;
}

export function exportsOf(kind: Kind, module: ModuleName): string[] {
  const { calls, constants } = module === MODULES.kernel ? kind.kernel : kind.program;
  return [...calls.filter(({ ts }) => ts).map(({ name }) => name), ...Object.keys(constants)];
}

/**
 * The constants and calls that a module can import, which depend on whether it is a solution or a
 * test's program. They are worked out once, for all instances of the module.
 */
export interface ModuleApi {
  constants: Record<string, number>;
  /**
   * The calls that the simulated OS implements for this kind of assignment. Printf, DPrintf and
   * Panic are left out, because the runtime implements them.
   */
  calls: Call[];
  /**
   * The calls that this module may not make: the kernel's calls if it is a program, and the system
   * calls if it is a kernel.
   */
  forbiddenCalls: Call[];
}

export function moduleApiFor({ kind, side, forbiddenCalls }: FileRole): ModuleApi {
  const constants = Object.entries({ ...kind.program.constants, ...kind.kernel.constants });
  return {
    constants: Object.fromEntries(constants.map(([name, [value]]) => [name, value])),
    calls: kind[side].calls.filter(({ ts, prints }) => ts && !prints),
    forbiddenCalls,
  };
}
