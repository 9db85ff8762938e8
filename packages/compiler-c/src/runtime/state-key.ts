/**
 * Encodes all the state of a suspended C process as a string, its state key, by which the model
 * checker compares states. Data that earlier calls left above the top of the stack is omitted,
 * because only an uninitialised local could read it.
 */
import type { CModule } from "../module.ts";
import type { Library } from "./library/index.ts";
import type { Processor } from "./processor.ts";

const MAX_STATE_KEY_WORDS = 4096;

/**
 * Returns the process's state key, or null if its state is too large or the live parts of a frame
 * are unknown.
 */
export function stateKeyOf(module: CModule, processor: Processor, library: Library): string | null {
  const { space, stack } = processor;
  const items = library.random.state;
  function add(address: number, bytes: number): void {
    const end = address + Math.min(bytes, 4 * MAX_STATE_KEY_WORDS);
    let at = address;
    for (; at + 4 <= end && items.length <= MAX_STATE_KEY_WORDS; at += 4)
      items.push(space.view.getInt32(at, true));
    for (; at < end && items.length <= MAX_STATE_KEY_WORDS; at++)
      items.push(space.view.getInt8(at));
  }

  for (const object of module.statics) {
    if (!object.isConstant && object.address !== module.scratch.address)
      add(object.address, object.bytes);
  }
  const blocks = space.heap.blocksFromMalloc();
  items.push(blocks.length);
  for (const { address, bytes } of blocks) {
    items.push(address, bytes);
    add(address, bytes);
  }
  for (const frame of stack.frames) {
    const live = frame.function.liveAt?.[frame.site];
    if (live === undefined) return null;
    const variableLengthArrays = frame.locals.slice(frame.function.locals.length);
    items.push(frame.site, frame.end);
    for (const { address, bytes } of [...live, ...variableLengthArrays])
      add(frame.address + address, bytes);
  }
  return items.length > MAX_STATE_KEY_WORDS ? null : items.join();
}
