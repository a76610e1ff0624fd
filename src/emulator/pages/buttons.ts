import { element, sendReading } from './page.js';

const BUTTONS = [
  { id: 'back', mask: 1, keys: ['ArrowLeft', 'Escape', 'Backspace', 'q'] },
  { id: 'up', mask: 2, keys: ['ArrowUp', 'w'] },
  { id: 'select', mask: 4, keys: ['ArrowRight', 'Enter', 's'] },
  { id: 'down', mask: 8, keys: ['ArrowDown', 'x'] },
];
/** The firmware takes a shorter press for a bounce of the contact. */
const SHORTEST_PRESS_MS = 80;

let held = 0;

function hold(mask: number): void {
  if (mask === held) return;
  const isPress = (mask & ~held) !== 0;
  held = mask;
  for (const button of BUTTONS) element(button.id).classList.toggle('held', (held & button.mask) !== 0);
  sendReading({ kind: 'buttons', held }, isPress ? SHORTEST_PRESS_MS : 0);
}

/** Fields, sliders and the settings dialog keep their own keys. */
function isForWatch({ target, key, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
  const focused = target as HTMLElement;
  if (ctrlKey || metaKey || altKey || focused.closest('dialog, input:not([type=checkbox])')) return false;
  return key !== 'Enter' || !focused.closest('.controls, .log');
}

export function connectButtons(): void {
  for (const { id, mask, keys } of BUTTONS) {
    element(id).addEventListener('pointerdown', () => hold(held | mask));
    for (const type of ['pointerup', 'pointerleave', 'pointercancel']) {
      element(id).addEventListener(type, () => hold(held & ~mask));
    }
    addEventListener('keydown', (event) => {
      if (!keys.includes(event.key) || !isForWatch(event)) return;
      event.preventDefault();
      hold(held | mask);
    });
    addEventListener('keyup', (event) => keys.includes(event.key) && hold(held & ~mask));
  }
  addEventListener('blur', () => hold(0));
}
