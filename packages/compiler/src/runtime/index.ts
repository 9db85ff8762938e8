/**
 * The runtime of compiled TypeScript, which runs inside the isolate. It wraps a compiled module as
 * a kernel or a program that Umix can call. stack.ts explains how a function is suspended and
 * resumed.
 */
export { builtins } from "./builtins.ts";
export { LARGE_BODY_NAME, type CompiledModule } from "./compiled-module.ts";
export { kernelImage } from "./kernel.ts";
export { nativeFunctions } from "./native-functions.ts";
export { programImage } from "./process.ts";
