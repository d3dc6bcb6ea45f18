/** The environment of the engine process, under every host. */
export const engineEnvironment = (): NodeJS.ProcessEnv => ({
  // On Linux, large pages and keeping freed memory spare the engine most of its page faults.
  GLIBC_TUNABLES: ['hugetlb=1', 'top_pad=16777216', 'mmap_threshold=4194304', 'trim_threshold=33554432']
    .map((setting) => `glibc.malloc.${setting}`)
    .join(':'),
  ...process.env,
  // The engine uses no network, and loading certificates would delay its start.
  NODE_EXTRA_CA_CERTS: '',
});
