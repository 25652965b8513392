export interface Mismatch {
  kind: 'picture' | 'readback' | 'error' | 'unsupported';
  context: number;
  /** The call at, or just after which, the replay differs; -1 for the snapshot. */
  call: number;
  /** Counted for a context's last picture, which the capture holds in full. */
  differingPixels?: number;
  /** How many of those are off by more than rounding explains: over 2 of 255 in a channel. */
  farPixels?: number;
  /** Whether it is no more than two correct drivers differ by. Absent for a picture of which there is only a checksum. */
  close?: boolean;
  message: string;
}
