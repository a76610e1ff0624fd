import type { Api } from '../../runtime/api.js';
import { animationsApi } from './animations.js';
import { bitmapLayersApi } from './bitmap-layers.js';
import { clicksApi } from './clicks.js';
import { layersApi } from './layers.js';
import { propertyAnimationsApi } from './property-animations.js';
import { textLayersApi } from './text-layers.js';
import { windowsApi } from './windows.js';

export const WIDGET_AREAS: Readonly<Record<string, Api>> = {
  'Windows and the stack': windowsApi,
  Clicks: clicksApi,
  Layers: layersApi,
  'Text layers': textLayersApi,
  'Bitmap layers': bitmapLayersApi,
  Animations: animationsApi,
  'Property animations': propertyAnimationsApi,
};
