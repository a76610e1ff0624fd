export interface ProxyLimits {
  /** An install sends a whole bundle as one message. */
  messageBytes: number;
  /** From connecting until the token has been checked. */
  authenticationSeconds: number;
  /** What a client may send before it is known: room for the longest token, twice. */
  anonymousBytes: number;
  /** While more than this waits for a client, its partner is not read from. */
  bufferedBytes: number;
  /** How long a client may keep its partner waiting like that. */
  stallSeconds: number;
  /** A client that is silent from one ping to the next is gone. */
  pingSeconds: number;
  devicesPerAccount: number;
}

export const DEFAULT_LIMITS: ProxyLimits = {
  messageBytes: 16 * 1024 * 1024,
  authenticationSeconds: 10,
  anonymousBytes: 128 * 1024,
  bufferedBytes: 1024 * 1024,
  stallSeconds: 60,
  pingSeconds: 30,
  devicesPerAccount: 16,
};

export const CLOSE_CODES = { goingAway: 1001, refused: 1008, tryLater: 1013, replaced: 4408 } as const;
