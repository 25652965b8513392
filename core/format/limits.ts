const [MB, GB] = [2 ** 20, 2 ** 30];

/** The most that a file may hold. docs/format.md lists them. */
export const LIMITS = {
  fileBytes: 2 * GB - 1,
  unpackedBytes: 8 * GB,
  entryBytes: 2 * GB - 1,
  streamBytes: GB,
  stringBytes: 500 * MB,
  manifestBytes: 128 * MB,
  jsonParts: 5_000_000,
  jsonItems: 25_000_000,
  entries: 65_535,
  calls: 20_000_000,
  records: 60_000_000,
  payloads: 20_000_000,
  objects: 1_000_000,
  locations: 10_000_000,
  contexts: 4096,
  valueDepth: 16,
  wrappings: 4,
};
