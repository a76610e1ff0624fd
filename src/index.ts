// The package's library. Everything here is a promise to its users: add to it, and never take away.
export {
  Connection,
  type ConnectionEvents,
  type ConnectionOptions,
  type Unsubscribe,
} from './connection/connection.js';
export { ConnectionError, type Step, TimeoutError } from './connection/errors.js';
export type { Inbox } from './connection/inbox.js';
export { connect } from './connection/open.js';
export { qemuTransport, streamTransport } from './connection/stream-transport.js';
export type { Target } from './connection/target.js';
export type { Transport, TransportListener } from './connection/transport.js';
export { PebbleError, type Problem } from './errors.js';
export type { WatchImage } from './formats/image.js';
export { type AppBuild, type Pbw, parsePbw, readPbw } from './formats/pbw.js';
export { PLATFORMS, type Platform, type PlatformName } from './platforms.js';
export { integerTuple, type Tuple, tupleOf, tupleValue } from './protocol/app-message.js';
export * as protocol from './protocol/index.js';
export { type AppMessage, AppMessageRefused, onAppMessage, sendAppMessage } from './services/app-message.js';
export { BlobDbError, clearBlobs, deleteBlob, insertBlob } from './services/blob-db.js';
export {
  type DataSession,
  decodeItems,
  downloadDataSession,
  getSendsEnabled,
  listDataSessions,
  setSendsEnabled,
} from './services/data-logging.js';
export { type GlanceSlice, readGlanceSlices, setGlance } from './services/glance.js';
export { type InstallOptions, installApp } from './services/install.js';
export { disableLogs, dumpFlashLogs, followLogs, type LogEntry } from './services/logs.js';
export { type Pin, pinUuid, readPin } from './services/pin.js';
export { ping } from './services/ping.js';
export { getRunningApp, startApp, stopApp } from './services/run-state.js';
export { takeScreenshot } from './services/screenshot.js';
export { type PictureOptions, screenshotToPng } from './services/screenshot-png.js';
export { getTime, setTime, type TimeZone } from './services/time.js';
export { deletePin, insertPin, type Notification, sendNotification } from './services/timeline.js';
export { type VoiceEvents, VoiceService, type VoiceSession } from './services/voice.js';
export { getWatchInfo, getWatchModel, type WatchInfo, type WatchModel } from './services/watch-info.js';
