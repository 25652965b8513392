// Says what a file is that was taken for a capture.

import { strFromU8 } from 'fflate';
import { CaptureError } from '../capture-error.ts';

const SNIFFED_BYTES = 1 << 16;

/** By its first bytes as Latin-1, without the marks and zeros that Unicode encodings add. The first match counts. */
const KINDS: [RegExp, string][] = [
  [/^$/, 'holds only zeros or spaces, as after an unfinished download, and is not a gltape capture'],
  [
    /^\{(?=.*"(canvas|initState|endState|listenCommandsStartTime)"\s*:)(?=.*"(context|commands)"\s*:)|^\{\s*"commands"\s*:/s,
    'is a Spector.js JSON capture, not a gltape capture; it lacks the data for a replay, so record the page again with gltape',
  ],
  [/^<!doctype html>.*\/\/ The WebGL calls of "/s, 'is an HTML export, not a gltape capture, so open it in a browser'],
  [
    /^(<!--.*?-->\s*)?<(!doctype html|html|head|body|title|meta|script|h1)\b/is,
    'is an HTML page, not a gltape capture; a server may have sent an error or sign-in page in place of the download',
  ],
  [
    /^<(\?xml|Error>)/,
    'is an XML document, not a gltape capture; a server may have sent an error in place of the download',
  ],
  [
    /^version https:\/\/git-lfs/,
    'is a Git LFS pointer, not a gltape capture, so run git lfs pull to fetch the capture',
  ],
  [
    /^\{\s*"format"\s*:\s*"gltape"/,
    "is only a capture's manifest, not a gltape capture, so open the file that it came from",
  ],
  [/^[{[]\s*["{[\]}\d]/, 'is JSON, not a gltape capture'],
  [/^(\x89PNG|\xff\xd8\xff|GIF8|RIFF.{1,4}WEBP)/s, 'is a picture, not a gltape capture'],
  [
    /^(7z\xbc\xaf|Rar!|BZh|\xfd7zXZ|\(\xb5\/\xfd)/,
    "is an archive of a kind that gltape can't open, so unpack it first",
  ],
];

export function notACapture(file: Uint8Array): CaptureError {
  if (file.length === 0) return new CaptureError('This file is empty, so it is not a gltape capture.');
  const start = strFromU8(file.subarray(0, SNIFFED_BYTES), true)
    .replaceAll('\0', '')
    .replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*/, '');
  const [, words = 'is not a gltape capture: a capture is a zip archive, and this is not'] =
    KINDS.find(([pattern]) => pattern.test(start)) ?? [];
  return new CaptureError(`This file ${words}.`);
}
