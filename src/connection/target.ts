export type ProxyVersion = 1 | 2;

export interface ProxyOptions {
  /** Without a path, the one for the role and version is added. */
  url: string;
  token: string;
  /** By default 1 for a URL that ends in /tool or /device, and otherwise 2. */
  version?: ProxyVersion;
  timeoutSeconds?: number;
  /** Called when a tool is accepted and starts to wait for its phone. */
  onWaiting?: () => void;
}

/** A way to a watch. */
export type Target =
  /** HOST[:PORT] or a ws:// URL. `peer` names it in messages. */
  | { phone: string; peer?: string }
  /** HOST[:PORT] of QEMU's control channel. */
  | { qemu: string }
  | { serial: string }
  /** The phone's serial number, or true for the only one. */
  | { adb: string | true }
  | { proxy: Omit<ProxyOptions, 'timeoutSeconds'> };
