// What the library exports as `protocol`.
export * from './app-message.js';
export * from './apps.js';
export * from './blob-db.js';
export * from './codec.js';
export * from './data-logging.js';
export * from './developer.js';
export * from './endpoint.js';
export * from './fields.js';
export * from './frames.js';
export * from './logs.js';
export * from './qemu.js';
export * from './screenshot.js';
export * from './system.js';
export * from './timeline.js';
export * from './voice.js';
