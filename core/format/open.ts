import * as v from 'valibot';
import { Archive, parseJson } from './archive.ts';
import { Capture } from './capture.ts';
import { CaptureError, damaged } from './capture-error.ts';
import { matchFunctions } from './file-functions.ts';
import { hashBytes } from './hash.ts';
import { CALLS_ENTRY, FORMAT_NAME, FORMAT_VERSION, MANIFEST_ENTRY, SNAPSHOT_ENTRY, STRINGS_ENTRY } from './layout.ts';
import { type Manifest, ManifestSchema } from './manifest.ts';
import { Payloads } from './payloads.ts';
import { Tape } from './tape.ts';

export { CaptureError };

const IdentitySchema = v.object({
  format: v.literal(FORMAT_NAME),
  version: v.pipe(v.number(), v.integer(), v.minValue(1)),
});

function readManifest(archive: Archive): Manifest {
  const json = archive.sizes.has(MANIFEST_ENTRY) ? parseJson(archive.read(MANIFEST_ENTRY)) : undefined;
  if (!v.is(IdentitySchema, json)) {
    if (archive.sizes.has(CALLS_ENTRY)) throw damaged(`${MANIFEST_ENTRY} is missing or can't be read`);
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
export function openCapture(file: Uint8Array): Capture {
  const archive = new Archive(file);
  const manifest = readManifest(archive);
  const read = (entry: string): Uint8Array => {
    const bytes = archive.read(entry);
    if (hashBytes(bytes) !== manifest.checksums[entry]) throw damaged(`${entry} does not match its checksum`);
    return bytes;
  };

  const strings = parseJson(read(STRINGS_ENTRY));
  if (!v.is(v.array(v.string()), strings)) throw damaged(`${STRINGS_ENTRY} is not a list of strings`);
  const payloads = new Payloads(read, archive.sizes);
  for (const { picture } of manifest.contexts) {
    if (picture && payloads.sizeOf(picture.payload) !== picture.width * picture.height * 4) {
      throw damaged("the page's picture is missing");
    }
  }
  const tape = new Tape({
    snapshot: read(SNAPSHOT_ENTRY),
    calls: read(CALLS_ENTRY),
    functions: matchFunctions(manifest.functions),
    strings,
    payloads,
    contextCount: manifest.contexts.length,
  });
  return new Capture(manifest, tape, payloads);
}
