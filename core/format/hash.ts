const hex = (lane: number): string => (lane >>> 0).toString(16).padStart(8, '0');

/** A quick 64-bit checksum, as 16 hex digits. It tells accidents apart, not forgeries. */
export function hashBytes(bytes: Uint8Array): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const length = bytes.length;
  let a = length | 0;
  let b = ~length;
  // The last word is filled up with zeros.
  const whole = length - (length % 4);
  let tail = 0;
  for (let last = length - 1; last >= whole; last--) tail = (tail << 8) | bytes[last];
  for (let at = 0; at < length; at += 4) {
    const word = at < whole ? view.getInt32(at, true) : tail;
    a = Math.imul(a ^ word, 0x9e3779b1);
    a ^= a >>> 15;
    b = Math.imul((b + word) | 0, 0x85ebca77);
    b ^= b >>> 13;
  }
  return hex(a) + hex(b);
}

export function equalBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  const [first, second] = [a, b].map(({ buffer, byteOffset, length }) => new DataView(buffer, byteOffset, length));
  let at = 0;
  for (; at + 4 <= a.length; at += 4) if (first.getInt32(at, true) !== second.getInt32(at, true)) return false;
  for (; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}
