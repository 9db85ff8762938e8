export { builtins } from "./builtins.ts";
export type { CompiledModule } from "./compiled-module.ts";
export { kernelImage } from "./kernel.ts";
export { nativeFunctions } from "./native-functions.ts";
export { programImage } from "./process.ts";
