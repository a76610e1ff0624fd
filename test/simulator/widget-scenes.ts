import { readFileSync } from 'node:fs';
import type { PlatformName } from '../../src/platforms.js';
import { fixture } from '../support/files.js';
import { buildApp } from './support.js';

/** The scenes of fixtures/widgets/main.c in order, each with the buttons that are pressed before its picture is taken. */
export const WIDGET_SCENES = {
  layers: [],
  bitmaps: [],
  scrolling: ['down', 'down', 'down', 'up'],
  paging: ['down', 'down'],
  menu: ['down', 'down', 'down', 'down', 'up'],
  'centered-menu': ['down'],
  bars: ['select'],
  'action-menu': ['down', 'down', 'down', 'select', 'down'],
} as const;

export async function buildWidgetsApp(platforms: PlatformName[]) {
  return (await buildApp({ 'src/c/main.c': readFileSync(fixture('widgets', 'main.c')) }, platforms)).pbw;
}
