import { reserve, unreserve } from "../arena";

/** A block of the caller's, by its address, or an object of ours, by its handle. */
@unmanaged
export class Entry {
  key: u32;
  /** A block's bytes, or an object's kind. */
  tag: u32;
  object: usize;
}

/** Entries in the order of their keys. They lie apart from the caller's blocks, and are all that is trusted. */
@unmanaged
export class Registry {
  private entries: usize;
  private count: i32;
  private capacity: i32;

  @inline
  private at(index: i32): Entry {
    return changetype<Entry>(this.entries + <usize>index * offsetof<Entry>());
  }

  private countUpTo(key: u32): i32 {
    let low = 0;
    let high = this.count;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.at(middle).key <= key) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Moves the entries from `from` on so that they begin at `to`. */
  private shift(from: i32, to: i32): void {
    const bytes = <usize>(this.count - from) * offsetof<Entry>();
    memory.copy(changetype<usize>(this.at(to)), changetype<usize>(this.at(from)), bytes);
    this.count += to - from;
  }

  /** The entry with the largest key that is at most `key`. It is valid until the registry next changes. */
  atOrBefore(key: u32): Entry | null {
    const count = this.countUpTo(key);
    return count > 0 ? this.at(count - 1) : null;
  }

  find(key: u32): Entry | null {
    const entry = this.atOrBefore(key);
    return entry && entry.key == key ? entry : null;
  }

  /** Returns false without memory. */
  add(key: u32, tag: u32, object: usize): bool {
    if (this.count == this.capacity) {
      const capacity = max(64, 2 * this.capacity);
      const entries = reserve(<i64>capacity * offsetof<Entry>());
      if (!entries) return false;
      memory.copy(entries, this.entries, <usize>this.count * offsetof<Entry>());
      if (this.entries) unreserve(this.entries);
      this.entries = entries;
      this.capacity = capacity;
    }
    const index = this.countUpTo(key);
    this.shift(index, index + 1);
    const entry = this.at(index);
    entry.key = key;
    entry.tag = tag;
    entry.object = object;
    return true;
  }

  /** Removes a key that is present. */
  remove(key: u32): void {
    const next = this.countUpTo(key);
    this.shift(next, next - 1);
  }
}
