import { withSlashes } from '../script/paths.js';

/** Characters that would split a list or start an expression. In a path each is held as a private-use character. */
const SPECIAL = ';$\\';
const FIRST_STAND_IN = 0xe010;

/** A path from the disk, as a value that stays one item whatever is in its name. */
export function pathValue(path: string): string {
  return withSlashes(path).replace(/[;$\\]/g, (special) =>
    String.fromCharCode(FIRST_STAND_IN + SPECIAL.indexOf(special)),
  );
}

/** A value as the world outside CMake should see it. */
export function plainText(value: string): string {
  return value.replace(/[\ue010-\ue012]/g, (standIn) => SPECIAL.charAt(standIn.charCodeAt(0) - FIRST_STAND_IN));
}
