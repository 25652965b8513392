import * as v from 'valibot';
import { asPart, runToEnd, type Steps } from '../../steps/steps.ts';
import { Capture } from '../capture.ts';
import { CaptureError, checkLimit, damaged } from '../capture-error.ts';
import { matchFunctions } from '../file-functions.ts';
import { hashBytes } from '../hash.ts';
import { CALLS_ENTRY, FORMAT_NAME, FORMAT_VERSION, MANIFEST_ENTRY, SNAPSHOT_ENTRY, STRINGS_ENTRY } from '../layout.ts';
import { type Manifest, ManifestSchema } from '../manifest.ts';
import { Payloads } from '../payloads.ts';
import { Tape } from '../tape.ts';
import { type Archive, type Inspector, parseJson } from './archive.ts';
import { manifestInspector, notStrings, streamInspector, stringsInspector } from './inspectors.ts';
import { unwrap } from './unwrap.ts';

export { CaptureError };

const IdentitySchema = v.object({
  format: v.literal(FORMAT_NAME),
  version: v.pipe(v.number(), v.integer(), v.minValue(1)),
});

/** Unpacking shows its inspector neither the last piece nor an entry that is not compressed. */
function readText(archive: Archive, entry: string, inspect: Inspector): Uint8Array {
  const bytes = archive.read(entry, inspect);
  inspect(bytes);
  return bytes;
}

function readManifest(archive: Archive): Manifest {
  checkLimit('manifestBytes', archive.sizeOf(MANIFEST_ENTRY) ?? 0);
  const json = archive.sizeOf(MANIFEST_ENTRY)
    ? parseJson(readText(archive, MANIFEST_ENTRY, manifestInspector()))
    : undefined;
  if (!v.is(IdentitySchema, json)) {
    if (archive.sizeOf(CALLS_ENTRY) !== undefined) throw damaged(`${MANIFEST_ENTRY} is missing or can't be read`);
    throw new CaptureError('This file is a zip archive, but not a gltape capture: it has no gltape manifest.');
  }
  if (json.version > FORMAT_VERSION) {
    throw new CaptureError(
      `This capture is in format version ${json.version}, which is newer than this gltape reads (${FORMAT_VERSION}), so update gltape to open it.`,
    );
  }
  const parsed = v.safeParse(ManifestSchema, json, { abortEarly: true });
  if (!parsed.success)
    throw damaged(`the field ${JSON.stringify(v.getDotPath(parsed.issues[0]))} of its manifest is not valid`);
  return parsed.output;
}

/**
 * Opens and validates the bytes of a `.gltape` file, or throws a `CaptureError`. Payloads are unpacked and checked
 * when they are first used; `capture.payloads.unpackAll()` does that at once.
 */
export const openCapture = (file: Uint8Array): Capture => runToEnd(openInSteps(file));

export function* openInSteps(file: Uint8Array): Steps<Capture> {
  const archive = yield* asPart(0, 0.05, unwrap(file));
  const manifest = readManifest(archive);
  checkLimit('contexts', manifest.contexts.length);
  checkLimit('calls', manifest.frameEnds.at(-1) ?? 0);
  checkLimit('streamBytes', (archive.sizeOf(SNAPSHOT_ENTRY) ?? 0) + (archive.sizeOf(CALLS_ENTRY) ?? 0));
  checkLimit('stringBytes', archive.sizeOf(STRINGS_ENTRY) ?? 0);
  const checked = (entry: string, bytes: Uint8Array): Uint8Array => {
    if (hashBytes(bytes) !== manifest.checksums[entry]) throw damaged(`${entry} does not match its checksum`);
    return bytes;
  };
  const read = (entry: string): Uint8Array => checked(entry, archive.read(entry));
  const readStream = (entry: string): Steps<Uint8Array> =>
    archive.readInSteps(entry, streamInspector(entry, manifest.functions.length));

  const strings = parseJson(checked(STRINGS_ENTRY, readText(archive, STRINGS_ENTRY, stringsInspector())));
  if (!v.is(v.array(v.string()), strings)) throw notStrings();
  const payloads = new Payloads(read, (entry) => archive.sizeOf(entry));
  for (const picture of manifest.contexts.flatMap((context) => [context.picture, context.earlierPicture])) {
    if (picture && payloads.sizeOf(picture.payload) !== picture.width * picture.height * 4) {
      throw damaged("the page's picture is missing");
    }
  }
  const snapshot = checked(SNAPSHOT_ENTRY, yield* asPart(0.05, 0.1, readStream(SNAPSHOT_ENTRY)));
  const calls = checked(CALLS_ENTRY, yield* asPart(0.1, 0.7, readStream(CALLS_ENTRY)));
  yield 0.7;
  const opening = Tape.open({
    snapshot,
    calls,
    functions: matchFunctions(manifest.functions),
    strings,
    payloads,
    contextCount: manifest.contexts.length,
  });
  const tape = yield* asPart(0.7, 0.95, opening);
  yield 0.95;
  return new Capture(manifest, tape, payloads);
}
