export interface OldApi {
  pattern: RegExp;
  /** What to write in its place. `$1` is the pattern's first group. */
  advice: string;
}

const LAYERS = 'text_layer|bitmap_layer|menu_layer|scroll_layer|simple_menu_layer|action_bar_layer|number_window';
const OPAQUE_TYPES =
  'Window|Layer|(?:Text|Bitmap|Menu|Scroll|SimpleMenu|ActionBar)Layer|NumberWindow|(?:Property)?Animation|GBitmap';

const api = (pattern: string, advice: string): OldApi => ({ pattern: new RegExp(`\\b${pattern}\\b`, 'g'), advice });

/** What SDK 2 removed. */
const FROM_SDK_1: OldApi[] = [
  api('pebble_(?:os|app)\\.h', 'Include <pebble.h>, which has the whole API.'),
  api('PBL_APP_INFO(?:_SIMPLE)?', 'Remove it: package.json holds the name, UUID and version.'),
  api('pbl_main', 'Write int main(void), which sets up, calls app_event_loop() and cleans up.'),
  api(
    'PebbleAppHandlers',
    'Call the init and deinit handlers from main(), and tick_timer_service_subscribe() for ticks.',
  ),
  api('app_event_loop(?=\\s*\\(\\s*(?!void)\\w)', 'Call app_event_loop() with no arguments.'),
  api('AppContextRef', 'Remove this parameter: handlers get no context.'),
  api('PebbleTickEvent', 'A tick handler takes (struct tm *tick_time, TimeUnits units_changed).'),
  api('PblTm', 'Use struct tm.'),
  api('get_time(?=\\s*\\(\\s*[&\\w]+\\s*\\))', 'Use time_t now = time(NULL), and then localtime(&now).'),
  api('string_format_time', 'Use strftime(), with the same arguments.'),
  api('resource_init_current_app', 'Remove this call: resources need no setting up.'),
  api('window_init(?=\\s*\\([^(),]*,)', 'Use window_create(), which gives a Window *, and window_destroy().'),
  api(
    `(${LAYERS}|layer|gpath)_init(?=\\s*\\([^(),]*[,)])`,
    'Use $1_create(), which gives a pointer, and $1_destroy().',
  ),
  api('animation_init', 'Use animation_create(), which gives an Animation *.'),
  api('property_animation_init(\\w*)', 'Use property_animation_create$1(), which gives a PropertyAnimation *.'),
  api(`(window|layer|${LAYERS})_deinit(?=\\s*\\(\\s*&)`, 'Use $1_destroy().'),
  api('gbitmap_init_(with_data|as_sub_bitmap)', 'Use gbitmap_create_$1() and gbitmap_destroy().'),
  api('(?:BmpContainer|bmp_(?:de)?init_container)', 'Use gbitmap_create_with_resource() and a BitmapLayer.'),
  api('(?:HeapBitmap|heap_bitmap_(?:de)?init)', 'Use gbitmap_create_with_resource() and gbitmap_destroy().'),
  api('(?:RotBmp(?:Pair)?(?:Container|Layer)|rotbmp_\\w+)', 'Use a RotBitmapLayer, from rot_bitmap_layer_create().'),
  api('graphics_text_draw', 'Use graphics_draw_text().'),
  api('graphics_text_layout_get_max_used_size', 'Use graphics_text_layout_get_content_size().'),
  api('app_get_current_graphics_context', "Draw in a layer's update procedure, which is given the context."),
  api(
    '(?:app_timer_send_event|AppTimerHandle)',
    'Use app_timer_register(), which takes a callback and gives an AppTimer *.',
  ),
  api('app_timer_cancel_event', 'Use app_timer_cancel().'),
  api(
    'ClickConfig(?=\\s*\\*)',
    'A click config provider takes (void *context) and calls window_single_click_subscribe().',
  ),
  api('app_message_out_get', 'Use app_message_outbox_begin().'),
  api('app_message_out_send', 'Use app_message_outbox_send().'),
  api('app_message_out_release', 'Remove this call.'),
  api(
    '(?:app_message_register_callbacks|AppMessageCallbacksNode)',
    'Use app_message_register_inbox_received() and app_message_open().',
  ),
  api(`(?<!typedef\\s{1,4})(${OPAQUE_TYPES})(?=[ \\t]+\\w+\\s*[;,[=])`, 'Hold a $1 *: only the watch knows its size.'),
];

/** What SDK 3 removed. */
const FROM_SDK_2: OldApi[] = [
  api(
    '(?:InverterLayer|inverter_layer_(?:create|destroy|get_layer|init))',
    'Draw with the colours swapped, or invert the pixels from graphics_capture_frame_buffer() in a layer of your own.',
  ),
  api('window_[gs]et_fullscreen', 'Remove this call: windows fill the screen. For a status bar, add a StatusBarLayer.'),
  api('window_set_status_bar_icon', 'Remove this call, or draw the icon over a StatusBarLayer.'),
  api(
    '\\w+(?:->|\\.)animation(?=\\s*[,)])(?<=&\\s*\\(?\\w+(?:->|\\.)animation)',
    'Use property_animation_get_animation().',
  ),
  api('values\\.(to|from)\\.(\\w+)', 'Use property_animation_set_$1_$2() or property_animation_get_$1_$2().'),
  api(
    'GColor(?:Black|White|Clear)(?<=[=!]=\\s{0,4}GColor\\w+)',
    'Compare colours with gcolor_equal(): a GColor is not a number.',
  ),
];

export const OLD_APIS: readonly OldApi[] = [...FROM_SDK_1, ...FROM_SDK_2];

/** Still there, with a meaning that has changed. Only a project written for SDK 2 can have been caught out. */
export const CHANGED_SINCE_SDK_2: readonly OldApi[] = [
  api(
    '(?:property_)?animation_destroy',
    'An animation now destroys itself when it stops. Remove this call unless it never ran.',
  ),
];

export const BITMAP_FIELDS: Readonly<Record<string, string>> = {
  bounds: 'gbitmap_get_bounds() or gbitmap_set_bounds()',
  addr: 'gbitmap_get_data() or gbitmap_set_data()',
  row_size_bytes: 'gbitmap_get_bytes_per_row()',
  info_flags: 'gbitmap_get_format()',
};

/** What sdk/include/pebble/sdk-2.h brings back, each with the macro that asks for it. */
export const RESTORING_MACROS: ReadonlyMap<string, string> = new Map([
  ['InverterLayer', 'PBL_OLD_INVERTER_LAYER'],
  ['bounds', 'PBL_OLD_BITMAP_BOUNDS'],
]);
