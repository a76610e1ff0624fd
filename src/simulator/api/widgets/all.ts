import type { Api } from '../../runtime/api.js';
import { actionMenusApi } from './action-menus.js';
import { animationsApi } from './animations.js';
import { barsApi } from './bars.js';
import { bitmapLayersApi } from './bitmap-layers.js';
import { clicksApi } from './clicks.js';
import { layersApi } from './layers.js';
import { menuLayersApi } from './menu-layers.js';
import { numberWindowsApi } from './number-windows.js';
import { propertyAnimationsApi } from './property-animations.js';
import { scrollLayersApi } from './scroll-layers.js';
import { simpleMenuLayersApi } from './simple-menu-layers.js';
import { textLayersApi } from './text-layers.js';
import { windowsApi } from './windows.js';

export const WIDGET_AREAS: Readonly<Record<string, Api>> = {
  'Windows and the stack': windowsApi,
  Clicks: clicksApi,
  Layers: layersApi,
  'Text layers': textLayersApi,
  'Bitmap layers': bitmapLayersApi,
  'Scroll layers and content indicators': scrollLayersApi,
  'Menu layers': menuLayersApi,
  'Simple menu layers': simpleMenuLayersApi,
  'Action bars and status bars': barsApi,
  'Action menus': actionMenusApi,
  'Number windows': numberWindowsApi,
  Animations: animationsApi,
  'Property animations': propertyAnimationsApi,
};
