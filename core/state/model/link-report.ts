import * as v from 'valibot';

const index = v.pipe(v.number(), v.integer());
const variable = { name: v.string(), type: index, size: v.pipe(index, v.minValue(0), v.maxValue(1 << 20)) };

const LinkReportSchema = v.object({
  linked: v.boolean(),
  /** The program's log and its shaders', when the link failed. */
  log: v.string(),
  attributes: v.array(v.object({ ...variable, location: index })),
  /** Those outside any block. An array's name ends in "[0]". */
  uniforms: v.array(v.object(variable)),
  /** By block index. */
  blocks: v.array(
    v.object({
      name: v.string(),
      byteLength: index,
      members: v.array(
        v.object({ ...variable, offset: index, arrayStride: index, matrixStride: index, rowMajor: v.boolean() }),
      ),
    }),
  ),
  /** What transform feedback captures. */
  varyings: v.array(v.object(variable)),
});

/** What the page's browser made of a program. */
export type LinkReport = v.InferOutput<typeof LinkReportSchema>;

/** Undefined when the recorded value is no report, as when the context was lost. */
export const asLinkReport = (value: unknown): LinkReport | undefined =>
  v.is(LinkReportSchema, value) ? value : undefined;

/** GL reports an array as `name[0]`. Any other name stays as it is. */
export const elementName = (name: string, element: number): string => name.replace(/\[0\]$/, `[${element}]`);
