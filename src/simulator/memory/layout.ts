/**
 * Where a process lives. The watch packs stack, image and heap together; here there is unused space between and
 * below them, so that a stray access lands on nothing and is noticed.
 */
export const RAM_START = 0x2000_0000;
export const STACK_TOP = 0x2002_0000;
export const IMAGE_START = 0x2002_1000;
export const ARENA_START = 0x2004_0000;
export const RAM_END = 0x2084_0000;

/** Function `index` of the jump table has the address `FIRMWARE_START + 4 * index`. No code is there. */
export const FIRMWARE_START = 0x0800_0000;
/** The return address of every call into the app. */
export const RETURN_TO_FIRMWARE = 0x0801_0000;
