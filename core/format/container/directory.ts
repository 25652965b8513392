// A zip's list of entries. fflate reads one only to unpack a whole entry at once, of whatever size that turns out to be.

import { strFromU8 } from 'fflate';
import { checkLimit, cutOff, damaged } from '../capture-error.ts';

export interface Entry {
  name: string;
  /** As they stand in the file. */
  packed: Uint8Array;
  method: number;
  isEncrypted: boolean;
  /** What the list says that it unpacks to. */
  size: number;
}

const [END, LONG_END_LOCATOR, ENTRY] = [0x06054b50, 0x07064b50, 0x02014b50];
const END_BYTES = 22;
const LONGEST_COMMENT = 0xffff;
/** In a field whose value stands in the entry's zip64 extension. */
const ELSEWHERE = 0xffffffff;
const ZIP64_EXTENSION = 1;

export function readDirectory(file: Uint8Array): Entry[] {
  const short = (at: number): number => (file[at] ?? 0) + (file[at + 1] ?? 0) * 2 ** 8;
  const word = (at: number): number => short(at) + short(at + 2) * 2 ** 16;
  const long = (at: number): number => word(at) + word(at + 4) * 2 ** 32;
  const inconsistent = (): Error => damaged('its list of entries is not consistent');

  let end = file.length - END_BYTES;
  while (word(end) !== END) if (--end < Math.max(file.length - END_BYTES - LONGEST_COMMENT, 0)) throw cutOff();
  const longEnd = word(end - 20) === LONG_END_LOCATOR ? long(end - 12) : undefined;
  const count = longEnd === undefined ? short(end + 10) : long(longEnd + 32);
  let at = longEnd === undefined ? word(end + 16) : long(longEnd + 48);
  // The end that was found is that of a zip stored within this one.
  if (count > 0 && word(at) !== ENTRY) throw cutOff();
  checkLimit('entries', count);

  return Array.from({ length: count }, (): Entry => {
    if (word(at) !== ENTRY) throw inconsistent();
    const extensions = at + 46 + short(at + 28);
    const extensionsEnd = extensions + short(at + 30);
    let wide = extensions;
    while (wide < extensionsEnd && short(wide) !== ZIP64_EXTENSION) wide += 4 + short(wide + 2);
    wide -= 4;
    const [size, packedSize, header] = [word(at + 24), word(at + 20), word(at + 42)].map((value) => {
      if (value !== ELSEWHERE) return value;
      wide += 8;
      return long(wide);
    });
    const start = header + 30 + short(header + 26) + short(header + 28);
    if (start + packedSize > file.length) throw inconsistent();
    const entry = {
      // Some tools on Windows write their own separator.
      name: strFromU8(file.subarray(at + 46, extensions)).replaceAll('\\', '/'),
      packed: file.subarray(start, start + packedSize),
      method: short(at + 10),
      isEncrypted: (short(at + 8) & 1) === 1,
      size,
    };
    at = extensionsEnd + short(at + 32);
    return entry;
  });
}
