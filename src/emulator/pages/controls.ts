import type { SensorReading } from '../web/panel-messages.js';
import { element, send, sendReading } from './page.js';

const FULL_TURN = 0x10000;

let clockOffsetMs: number | undefined;

function onInput(ids: string[], read: () => SensorReading): void {
  for (const id of ids) element(id).addEventListener('input', () => sendReading(read()));
}

function onSubmit(id: string, action: () => void): void {
  element(id).addEventListener('submit', (event) => {
    event.preventDefault();
    action();
  });
}

function showTime(): void {
  const isBeingEdited = element('time-form').contains(document.activeElement);
  if (clockOffsetMs === undefined || isBeingEdited) return;
  element('time').value = new Date(Date.now() + clockOffsetMs).toISOString().slice(0, 19);
}

export function showClock(offsetMs: number): void {
  clockOffsetMs = offsetMs;
  if (element('time-form').contains(document.activeElement)) (document.activeElement as HTMLElement).blur();
  showTime();
}

function showSlider(id: string, value: number, unit: string): void {
  // News of an earlier position must not pull the slider from under the pointer.
  if (!element(id).matches(':active')) element(id).valueAsNumber = value;
  element(`${id}-text`).value = `${value}${unit}`;
}

/** Readings also come from the `emu-*` commands. */
export function showReading(reading: SensorReading): void {
  if (reading.kind === 'battery') {
    showSlider('battery', reading.percent, '%');
    element('charging').checked = reading.charging;
  }
  if (reading.kind === 'compass') showSlider('compass', Math.round((reading.heading * 360) / FULL_TURN), '°');
  if (reading.kind === 'bluetooth') element('bluetooth').checked = reading.connected;
  if (reading.kind === 'timeFormat') element('time-format').checked = reading.is24Hour;
  if (reading.kind === 'quickView') element('quick-view').checked = reading.shown;
}

export function connectControls(): void {
  const number = (id: string): number => element(id).valueAsNumber;
  const isOn = (id: string): boolean => element(id).checked;
  onInput(['battery', 'charging'], () => ({ kind: 'battery', percent: number('battery'), charging: isOn('charging') }));
  onInput(['compass'], () => {
    return { kind: 'compass', heading: Math.ceil((number('compass') * FULL_TURN) / 360), calibration: 'calibrated' };
  });
  onInput(['bluetooth'], () => ({ kind: 'bluetooth', connected: isOn('bluetooth') }));
  onInput(['time-format'], () => ({ kind: 'timeFormat', is24Hour: isOn('time-format') }));
  onInput(['quick-view'], () => ({ kind: 'quickView', shown: isOn('quick-view') }));

  for (const button of element('taps').querySelectorAll('button')) {
    const [axis, sign] = button.value as unknown as ['x' | 'y' | 'z', string];
    button.addEventListener('click', () => sendReading({ kind: 'tap', axis, direction: sign === '+' ? 1 : -1 }));
  }
  onSubmit('time-form', () => send({ kind: 'time', time: element('time').value }));
  element('real-time').addEventListener('click', () => send({ kind: 'time', time: 'now' }));
  onSubmit('location-form', () =>
    send({ kind: 'location', latitude: number('latitude'), longitude: number('longitude') }),
  );
  setInterval(showTime, 1000);
}
