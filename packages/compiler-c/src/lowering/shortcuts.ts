/**
 * A C call is normally made by leaving WebAssembly for the JavaScript runtime, which takes longer
 * than most C functions do. So each call first tries a shortcut, which is a small generated
 * function that handles the usual case inside WebAssembly.
 *
 *     f();    %next = call i32 @call.2(ptr %frame, ptr %frame.end, i32 6, ptr COUNTER)
 *             br (%next == CALL_COMPLETE), label %after6, label %leave6
 *             leave6: ret i32 %next    ; site 6 if the shortcut declined, or a site of the callee's
 *
 * A shortcut declines whenever the call could reach a limit, so only the runtime ever enforces one.
 * A shortcut that declines returns the call's site, which is its number in `CModule.sites`. The
 * fuel is the number of steps that the code may still take. While a run is being recorded the code
 * is given no fuel, so every shortcut declines.
 */
import type { FileRole, Shortcut } from "#umix";
import {
  CHECKED_STATICS_ADDRESS,
  CHECKED_STATICS_SLOTS,
  DIRECT_CALLS_ADDRESS,
  DIRECT_DEPTH_ADDRESS,
  FUEL_ADDRESS,
  HIGH_WATER_ADDRESS,
  MAX_DIRECT_CALL_DEPTH_ADDRESS,
  REGISTERS_ADDRESS,
  START,
  type CFunction,
  type Callee,
} from "../module.ts";
import { RESULT_POINTER, pointerTo } from "./tables.ts";

/** A shortcut returns this if the call is complete. */
export const CALL_COMPLETE = -1;

/** `%counter` points at the call site's step counter, which the shortcut increments. */
const PARAMETERS = "ptr %frame, ptr %end, i32 %site, ptr %counter";

/**
 * Returns the IR of a shortcut. The code in `check` must define `%applies`, and the code in
 * `action` must end with a `ret`.
 */
function define(name: string, check: string, action: string): string {
  return `define internal i32 ${name}(${PARAMETERS}) {
%fuel = load i32, ptr ${pointerTo(FUEL_ADDRESS)}
%hasFuel = icmp sgt i32 %fuel, 0
${check}
%mayGo = and i1 %hasFuel, %applies
br i1 %mayGo, label %go, label %decline
decline:
ret i32 %site
go:
%fuelLeft = add i32 %fuel, -1
store i32 %fuelLeft, ptr ${pointerTo(FUEL_ADDRESS)}
%count = load i32, ptr %counter
%newCount = add i32 %count, 1
store i32 %newCount, ptr %counter
${action}
}`;
}

export const directCallName = (functionIndex: number): string => `@call.${functionIndex}`;

/**
 * Returns the shortcut that calls one of the file's functions directly. It appends its site to the
 * list at DIRECT_CALLS_ADDRESS, from which the runtime can create the callee's Frame if it ever
 * needs one. The runtime then empties the list. A caller that finds its entry gone returns to the
 * runtime too, and is later resumed after its call.
 */
function defineDirectCall(functionIndex: number, { frameBytes }: CFunction): string {
  const depth = pointerTo(DIRECT_DEPTH_ADDRESS);
  return define(
    directCallName(functionIndex),
    `%depth = load i32, ptr ${depth}
%maxDepth = load i32, ptr ${pointerTo(MAX_DIRECT_CALL_DEPTH_ADDRESS)}
%isShallow = icmp slt i32 %depth, %maxDepth
%start = ptrtoint ptr %end to i32
%highWater = load i32, ptr ${pointerTo(HIGH_WATER_ADDRESS)}
%room = sub i32 %highWater, %start
%fits = icmp sge i32 %room, ${Math.min(frameBytes, 2 ** 31 - 1)}
%applies = and i1 %isShallow, %fits`,
    `%entry = getelementptr i32, ptr ${pointerTo(DIRECT_CALLS_ADDRESS)}, i32 %depth
store i32 %site, ptr %entry
%deeper = add i32 %depth, 1
store i32 %deeper, ptr ${depth}
%next = call i32 @f${functionIndex}(ptr %end, ptr %frame, i32 ${START})
%hasReturned = icmp slt i32 %next, 0
%depthNow = load i32, ptr ${depth}
%isListed = icmp eq i32 %depthNow, %deeper
%isComplete = and i1 %hasReturned, %isListed
br i1 %isComplete, label %complete, label %leave
leave:
ret i32 %next
complete:
store i32 %depth, ptr ${depth}
ret i32 ${CALL_COMPLETE}`,
  );
}

export const nameOfRegisterShortcut = (routine: string): string => `@umix.${routine}`;

/**
 * Returns the shortcut for a Umix function that only gets or sets a number in `Machine.registers`.
 */
function defineRegisterShortcut(routine: string, shortcut: Shortcut): string {
  const name = nameOfRegisterShortcut(routine);
  const registerAt = (index: number): string => pointerTo(REGISTERS_ADDRESS + 4 * index);
  const returning = (result: string): string => `store i32 ${result}, ptr ${RESULT_POINTER}
ret i32 ${CALL_COMPLETE}`;
  const storing = (value: string): string =>
    `store i32 ${value}, ptr ${registerAt(shortcut.register)}\n${returning("0")}`;
  switch (shortcut.kind) {
    case "get":
      return define(
        name,
        `%value = load i32, ptr ${registerAt(shortcut.register)}
%applies = icmp sge i32 %value, 0`,
        returning("%value"),
      );
    case "set":
      return define(
        name,
        `%value = load i32, ptr %frame
%limit = load i32, ptr ${registerAt(shortcut.limitRegister)}
%isPositive = icmp sgt i32 %value, 0
%isWithin = icmp sle i32 %value, %limit
%applies = and i1 %isPositive, %isWithin`,
        storing("%value"),
      );
    case "raise":
      return define(name, "%applies = icmp eq i32 0, 0", storing("1"));
  }
}

export function defineShortcut(callee: Callee, functions: CFunction[], role: FileRole): string {
  if (typeof callee === "number") return defineDirectCall(callee, functions[callee] as CFunction);
  return defineRegisterShortcut(callee, role.traitsOf(callee).shortcut as Shortcut);
}

/**
 * The function `@access`, which checks a pointer. The runtime caches the bounds of the writable
 * static that each site last accessed. A static never moves, so an access within those bounds is
 * valid. Any other access goes to the runtime's `checkAccess`.
 */
export const ACCESS_DEFINITION = `define internal ptr @access(i32 %site, ptr %pointer, i32 %bytes, i32 %writes) {
%slot = and i32 %site, ${CHECKED_STATICS_SLOTS - 1}
%startAt = getelementptr i64, ptr ${pointerTo(CHECKED_STATICS_ADDRESS)}, i32 %slot
%sizeAt = getelementptr i8, ptr %startAt, i32 4
%start = load i32, ptr %startAt
%size = load i32, ptr %sizeAt
%address = ptrtoint ptr %pointer to i32
%offset = sub i32 %address, %start
%room = sub i32 %size, %offset
%isInside = icmp ult i32 %offset, %size
%fits = icmp uge i32 %room, %bytes
%isKnown = and i1 %isInside, %fits
br i1 %isKnown, label %known, label %unknown
known:
ret ptr %pointer
unknown:
%checked = call ptr @checkAccess(i32 %site, ptr %pointer, i32 %bytes, i32 %writes)
ret ptr %checked
}`;
