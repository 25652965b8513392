import { argument } from '../api/arguments.ts';
import type { Capture } from './capture.ts';
import type { Picture } from './picture.ts';

const changesByCapture = new WeakMap<Capture, number[]>();

function changesOf(capture: Capture): number[] {
  const { tape } = capture;
  let positions = changesByCapture.get(capture);
  if (!positions) {
    positions = [];
    for (let at = 0; at < tape.length; at++) if (tape.functionAt(at).name === '@colorSpace') positions.push(at);
    changesByCapture.set(capture, positions);
  }
  return positions;
}

/** A canvas's colour space just before a tape position, as a picture has it: sRGB is left out. */
export function canvasColorSpace(capture: Capture, context: number, end: number): Pick<Picture, 'colorSpace'> {
  const { tape } = capture;
  const last = changesOf(capture).findLast((at) => at < end && tape.contextAt(at) === context);
  const isP3 = last !== undefined && argument<string>(tape.recordAt(last), 'colorSpace') === 'display-p3';
  return isP3 ? { colorSpace: 'display-p3' } : {};
}
