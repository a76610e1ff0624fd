import { hasLargeScreen, type Platform } from '../../platforms.js';

/** The sizes and fonts of the system's widgets. */
export interface Theme {
  textFont: string;
  titleFont: string;
  subtitleFont: string;
  smallTitleFont: string;
  statusFont: string;
  statusBarHeight: number;
  actionBarWidth: number;
  /** From the top and the bottom of the action bar to its icons. */
  actionBarMargin: number;
  cellHeight: number;
  smallCellHeight: number;
  cellInset: number;
  /** The room that a cell's icon takes from its text. */
  iconColumn: number;
  crumbsWidth: number;
  crumbSpacing: number;
  /** How much of the bottom of a watchface the timeline's quick view covers. */
  quickViewHeight: number;
}

const SMALL: Theme = {
  textFont: 'GOTHIC_14_BOLD',
  titleFont: 'GOTHIC_24_BOLD',
  subtitleFont: 'GOTHIC_18',
  smallTitleFont: 'GOTHIC_18_BOLD',
  statusFont: 'GOTHIC_14',
  statusBarHeight: 16,
  actionBarWidth: 30,
  actionBarMargin: 24,
  cellHeight: 44,
  smallCellHeight: 34,
  cellInset: 5,
  iconColumn: 30,
  crumbsWidth: 14,
  crumbSpacing: 8,
  quickViewHeight: 51,
};

const LARGE: Theme = {
  textFont: 'GOTHIC_18_BOLD',
  titleFont: 'GOTHIC_28',
  subtitleFont: 'GOTHIC_24_BOLD',
  smallTitleFont: 'GOTHIC_24_BOLD',
  statusFont: 'GOTHIC_18',
  statusBarHeight: 20,
  actionBarWidth: 34,
  actionBarMargin: 45,
  cellHeight: 61,
  smallCellHeight: 42,
  cellInset: 10,
  iconColumn: 34,
  crumbsWidth: 16,
  crumbSpacing: 10,
  quickViewHeight: 59,
};

const SMALL_ROUND: Theme = {
  ...SMALL,
  statusBarHeight: 24,
  actionBarWidth: 40,
  actionBarMargin: 53,
  quickViewHeight: 0,
};
const LARGE_ROUND: Theme = { ...LARGE, actionBarWidth: 40, actionBarMargin: 80, quickViewHeight: 0 };

export function themeOf(platform: Platform): Theme {
  if (hasLargeScreen(platform)) return platform.round ? LARGE_ROUND : LARGE;
  return platform.round ? SMALL_ROUND : SMALL;
}
