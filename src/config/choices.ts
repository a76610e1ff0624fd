export const ENGINES = ['qemu', 'builtin'] as const;
/** What apps' JavaScript may reach. */
export const NETWORK_POLICIES = ['all', 'loopback', 'off'] as const;
