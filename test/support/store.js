/** A Store whose entries a test can read and alter. */
export function inspectableStore() {
  const entries = new Map();
  return {
    entries,
    get: async (key) => entries.get(key),
    set: async (key, parts) => void entries.set(key, Buffer.concat(parts)),
    delete: async (key) => void entries.delete(key),
  };
}
