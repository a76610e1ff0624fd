// What the control page and its server say to each other.

export type SensorReading =
  | { kind: 'buttons'; held: number }
  | { kind: 'battery'; percent: number; charging: boolean }
  | { kind: 'bluetooth'; connected: boolean }
  | { kind: 'tap'; axis: 'x' | 'y' | 'z'; direction: number }
  | { kind: 'compass'; heading: number; calibration: 'calibrated' }
  | { kind: 'timeFormat'; is24Hour: boolean }
  | { kind: 'quickView'; shown: boolean };

export type PanelCommand =
  | { kind: 'sensor'; reading: SensorReading }
  /** As `pebble emu-set-time` takes it. */
  | { kind: 'time'; time: string }
  | { kind: 'location'; latitude: number; longitude: number }
  | { kind: 'openConfig' }
  | { kind: 'cancelConfig' };

export interface PanelLogLine {
  time: string;
  source: string;
  text: string;
  severity: 'error' | 'warning' | 'plain';
}

export type PanelNews =
  | { kind: 'watch'; title: string; detail: string; width: number; height: number; round: boolean }
  /** A byte a pixel, AARRGGBB, in base64. */
  | { kind: 'screen'; pixels: string }
  | { kind: 'log'; line: PanelLogLine }
  | { kind: 'sensor'; reading: SensorReading }
  /** How far the watch's face is ahead of UTC. */
  | { kind: 'clock'; offsetMs: number }
  | { kind: 'location'; latitude: number; longitude: number }
  /** With no address, the config page has closed. */
  | { kind: 'config'; url?: string };
