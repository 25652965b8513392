import * as v from 'valibot';
import { WIRES } from '../api/table/kinds.ts';
import { FORMAT_NAME } from './layout.ts';

const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
// The state model allocates by these limits, so they need a bound.
const slots = v.pipe(count, v.maxValue(4096));
// Those of each vertex array or transform feedback. No GPU has more than 32.
const slotsOfObject = v.pipe(count, v.maxValue(64));
const wire = v.picklist(WIRES);

const picture = v.optional(v.object({ width: count, height: count, payload: count }));
const ms = v.pipe(v.number(), v.finite(), v.minValue(0));

const LimitsSchema = v.object({
  vertexAttributes: slotsOfObject,
  textureUnits: slots,
  uniformBufferBindings: slots,
  uniformBufferAlignment: count,
  feedbackBindings: slotsOfObject,
  colorAttachments: slots,
  drawBuffers: slots,
  textureSize: count,
  cubeMapSize: count,
  volumeSize: count,
  arrayLayers: count,
  renderbufferSize: count,
  samples: count,
  viewportWidth: count,
  viewportHeight: count,
  lineWidth: v.optional(v.number()),
});

const ContextSchema = v.object({
  api: v.picklist(['webgl', 'webgl2']),
  label: v.optional(v.string()),
  url: v.optional(v.string()),
  width: count,
  height: count,
  attributes: v.object({
    alpha: v.boolean(),
    depth: v.boolean(),
    stencil: v.boolean(),
    antialias: v.boolean(),
    premultipliedAlpha: v.boolean(),
    preserveDrawingBuffer: v.boolean(),
    powerPreference: v.picklist(['default', 'high-performance', 'low-power']),
  }),
  renderer: v.optional(v.string()),
  engine: v.optional(v.object({ name: v.string(), version: v.optional(v.string()), attached: v.boolean() })),
  limits: LimitsSchema,
  firstSize: v.optional(v.object({ width: count, height: count })),
  picture,
  earlierPicture: picture,
  layers: v.optional(v.array(count)),
});

export const ManifestSchema = v.object({
  format: v.literal(FORMAT_NAME),
  version: count,
  recordedAt: v.string(),
  page: v.object({ url: v.string(), title: v.string(), userAgent: v.string() }),
  functions: v.array(v.object({ name: v.string(), params: v.array(wire), result: v.optional(wire) })),
  contexts: v.array(ContextSchema),
  frameEnds: v.array(count),
  frameTimes: v.optional(v.array(v.nullable(v.tuple([v.nullable(ms), v.nullable(ms), ms, ms, ms])))),
  labels: v.array(v.tuple([count, v.string()])),
  notes: v.array(v.object({ context: v.optional(count), object: v.optional(count), message: v.string() })),
  checksums: v.record(v.string(), v.string()),
});

export type Manifest = v.InferOutput<typeof ManifestSchema>;
export type ContextEntry = Manifest['contexts'][number];
export type Note = Manifest['notes'][number];
