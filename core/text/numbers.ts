/** The number with the fewest digits that is the same 32-bit float: 0.1 for 0.10000000149011612. */
export function shortestFloat32(value: number): number {
  if (!Number.isFinite(value) || (Number.isInteger(value) && Math.abs(value) <= 2 ** 24)) return value;
  // A normal float keeps six digits, so any shorter form is its six-digit form without the trailing zeros.
  for (let digits = Math.abs(value) < 2 ** -126 ? 1 : 6; digits <= 9; digits++) {
    const shorter = Number(value.toPrecision(digits));
    if (Math.fround(shorter) === value) return shorter;
  }
  return value;
}

/** JSON has no NaN or infinity, so those become "NaN", "Infinity" and "-Infinity". */
export const jsonNumber = (value: number): number | string => (Number.isFinite(value) ? value : String(value));

// Made at first use, since the recorder has this file too and making one takes milliseconds.
let grouping: Intl.NumberFormat | undefined;

export function grouped(count: number): string {
  grouping ??= new Intl.NumberFormat('en-US');
  return grouping.format(count);
}

export const plural = (count: number, noun: string): string => `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;

/** Such as "512 B" and "1.5 MiB". */
export function byteSize(bytes: number): string {
  const unit = Math.min(3, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return unit === 0 ? `${bytes} B` : `${(bytes / 1024 ** unit).toFixed(1)} ${'KMG'[unit - 1]}iB`;
}
