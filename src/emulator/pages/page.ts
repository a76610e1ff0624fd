import type { PanelCommand, SensorReading } from '../web/panel-messages.js';

export function element<Type extends HTMLElement = HTMLInputElement>(id: string): Type {
  return document.getElementById(id) as Type;
}

async function post(command: PanelCommand): Promise<void> {
  const problem = element('problem');
  try {
    const response = await fetch('command', { method: 'POST', body: JSON.stringify(command) });
    problem.textContent = response.ok ? '' : await response.text();
  } catch {
    problem.textContent = 'The emulator has stopped. Run `pebble emu-control` again.';
  }
  problem.hidden = !problem.textContent;
}

let lastReading: Promise<void> = Promise.resolve();

export function send(command: PanelCommand): void {
  void post(command);
}

/** Readings go one after another, so that a button's release cannot overtake its press. */
export function sendReading(reading: SensorReading, lastsAtLeastMs = 0): void {
  lastReading = lastReading.then(async () => {
    await post({ kind: 'sensor', reading });
    if (lastsAtLeastMs > 0) await new Promise((resolve) => setTimeout(resolve, lastsAtLeastMs));
  });
}
