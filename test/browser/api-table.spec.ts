import { expect, type Page, test } from '@playwright/test';
import { API_TABLE } from '../../core/api/functions.ts';
import * as GL from '../../core/api/gl.ts';
import { startServer } from '../support/server.ts';

/** SwiftShader lacks the first, and only headsets' browsers have the second, so their rows can't be compared. */
const NOT_OFFERED = ['WEBGL_provoking_vertex', 'WEBGL_multisampled_render_to_texture'];
/** The table follows the specification, which requires the one argument that Chromium lets a page leave out. */
const SPECIFIED: Record<string, Members['methods']> = {
  OES_vertex_array_object: { bindVertexArrayOES: 1, deleteVertexArrayOES: 1, isVertexArrayOES: 1 },
};

interface Members {
  /** Each method's `length`, which Web IDL defines as the least number of arguments of any overload. */
  methods: Record<string, number>;
  constants: Record<string, number>;
}

/** What both versions of the context, and every extension of either, have on their prototypes. */
async function readPrototypes(page: Page) {
  // Loopback is a secure context, outside which `makeXRCompatible` is missing.
  const server = await startServer({ '/': '' });
  await page.goto(server.origin).finally(server.close);
  return page.evaluate(() => {
    const membersOf = (object: object): Members => {
      const members: Members = { methods: {}, constants: {} };
      for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(Object.getPrototypeOf(object)))) {
        if (typeof value === 'number') members.constants[name] = value;
        if (typeof value === 'function' && name !== 'constructor') members.methods[name] = value.length;
      }
      return members;
    };
    const contexts = ['webgl', 'webgl2'].map(
      (api) => document.createElement('canvas').getContext(api) as WebGLRenderingContext,
    );
    const extensions = contexts.flatMap((gl) =>
      (gl.getSupportedExtensions() ?? []).map((name) => [name, membersOf(gl.getExtension(name))] as const),
    );
    const [webgl, webgl2] = contexts.map(membersOf);
    return { webgl, webgl2, extensions: Object.fromEntries(extensions) };
  });
}

function tableMethods(extension?: string) {
  const rows = Object.entries(API_TABLE).filter(([, { extensions }]) =>
    extension ? extensions?.includes(extension) : !extensions,
  );
  const required = (params: object) => Object.values(params).filter(({ optional }) => !optional).length;
  return Object.fromEntries(rows.map(([name, { overloads }]) => [name, Math.min(...overloads.map(required))]));
}

test('the table has every method of both contexts, with its least argument count', async ({ page }) => {
  const { webgl, webgl2 } = await readPrototypes(page);
  expect(tableMethods()).toEqual(webgl2.methods);
  expect(tableMethods()).toMatchObject(webgl.methods);
});

test("the table has each extension's methods, and no others", async ({ page }) => {
  const { extensions } = await readPrototypes(page);
  for (const [name, { methods }] of Object.entries(extensions)) {
    expect.soft(tableMethods(name), name).toEqual({ ...methods, ...SPECIFIED[name] });
  }
  const listed = Object.values(API_TABLE).flatMap((row) => row.extensions ?? []);
  expect(listed.filter((name) => !(name in extensions) && !NOT_OFFERED.includes(name))).toEqual([]);
});

test("the constants have the browser's values, and each of the browser's has a name", async ({ page }) => {
  const { webgl, webgl2, extensions } = await readPrototypes(page);
  const ours: Record<string, number> = { ...GL };
  expect(ours).toMatchObject({ ...webgl.constants, ...webgl2.constants });

  const ofExtensions = Object.values(extensions).flatMap(({ constants }) => Object.entries(constants));
  const values = new Set(Object.values(ours));
  // An extension's twin of a WebGL 2 constant is there under the WebGL 2 name.
  const wrong = ofExtensions.filter(([name, value]) => (name in ours ? ours[name] !== value : !values.has(value)));
  expect(wrong).toEqual([]);

  // What this browser lacks has to be an extension's.
  const known = { ...webgl2.constants, ...Object.fromEntries(ofExtensions) };
  expect(Object.keys(ours).filter((name) => !(name in known) && !/_(EXT|IMG|KHR|WEBGL)$/.test(name))).toEqual([]);
});
