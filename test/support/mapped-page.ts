const SCRIPT = `function paint(gl) {
  gl.createBuffer();
  gl.clear(gl.COLOR_BUFFER_BIT);
}
`;

/** Its lines 2 and 3 come from lines 11 and 21 of the source: "U" is 10 in a map's digits. */
const mapTo = (source) =>
  JSON.stringify({
    version: 3,
    sources: [source],
    sourcesContent: [`${'\n'.repeat(10)}makeMesh();${'\n'.repeat(10)}wipe();`],
    names: [],
    mappings: ';AAUA;AAUA',
  });

/** For `startServer`: one script with its map in it, beside it, and named by a header. */
export const MAPPED_SCRIPTS = {
  '/inline.js': `${SCRIPT.replace('paint', 'paintInline')}//# sourceMappingURL=data:application/json;base64,${btoa(mapTo('src/inner.ts'))}\n`,
  '/external.js': `${SCRIPT}//# sourceMappingURL=external.js.map\n`,
  '/headed.js': {
    body: SCRIPT.replace('paint', 'paintHeaded'),
    headers: { sourcemap: 'maps/headed.map', 'access-control-allow-origin': '*', 'access-control-expose-headers': '*' },
  },
  '/maps/headed.map': { body: mapTo('src/headed.ts'), headers: { 'access-control-allow-origin': '*' } },
  '/external.js.map': { body: mapTo('src/outer.ts'), headers: { 'access-control-allow-origin': '*' } },
};
