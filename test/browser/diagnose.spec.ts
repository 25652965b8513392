import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { RULE_SEVERITIES } from '../../analysis/checks/all-rules.ts';
import { CORRECT_APPS, captureApp, openApp, serveMinified } from '../support/apps.ts';
import { test } from '../support/both-drivers.ts';
import { captureBothWays, diagnoserFor, likelyAmong, reportsIn } from '../support/diagnosis.ts';
import { WITHOUT_MESA } from '../support/drivers.ts';
import { openService, recordMarked } from '../support/experiments.ts';
import { captureMidRun, openScene, SCENES } from '../support/scenes.ts';
import { projectRoot } from '../support/server.ts';

const ALL = ['causes', 'reports', 'more-reports'].flatMap(reportsIn);
const KNOWN = ALL.filter(({ kinds }) => kinds.length > 0);
/** The rules have tests of their own. */
const FIRST_OF_A_KIND = KNOWN.filter(
  ({ kinds: [kind] }, n) => !RULE_SEVERITIES.has(kind) && KNOWN.findIndex(({ kinds }) => kinds[0] === kind) === n,
);
const kindsOf = (suspects) => suspects.slice(0, 3).map(({ kind }) => kind);

function expectNamed(suspects, { page, kinds }) {
  const named = kindsOf(suspects).filter((kind) => kinds.includes(kind));
  expect.soft(named, `${page} is ${kinds}, and its suspects are ${kindsOf(suspects)}`).not.toEqual([]);
}

for (const report of FIRST_OF_A_KIND) {
  test(`${report.kinds[0]} is found in ${report.page}`, async ({ browser, origin, replayer }) => {
    const { midRun } = await captureBothWays(browser, origin + report.path);
    expectNamed(await (await diagnoserFor(replayer, midRun))(), report);
  });
}

test('a NaN is traced to its line and bytes through bloom, and a focus keeps what concerns it', async ({
  browser,
  origin,
  replayer,
}) => {
  const page = await browser.newPage();
  await openApp(page, origin, 'three-nan.html?');
  const diagnose = await diagnoserFor(replayer, await captureApp(page));
  await page.close();
  const suspects = await diagnose();
  expect(likelyAmong(suspects)).toHaveLength(1);
  expect(suspects[0]).toMatchObject({ kind: 'nan-written', subject: { object: 'Vase' }, bytes: { length: 12 } });
  expect(suspects[0].message).toContain('vNormal = normalize( transformedNormal );');
  expect(kindsOf(await diagnose({ call: suspects[0].call }))).toEqual(['nan-written']);
});

test('an object that is culled by stale bounds is told from one that is out of view', async ({
  browser,
  origin,
  replayer,
}) => {
  const suspectsOf = async (page) => {
    const { midRun } = await captureBothWays(browser, `${origin}/test/fixtures/reports/${page}.html`);
    return (await diagnoserFor(replayer, midRun))();
  };
  expect(await suspectsOf('instances-stale-bounds')).toMatchObject([
    { kind: 'not-submitted', likely: true, message: expect.stringContaining('computeBoundingSphere') },
  ]);
  expect(await suspectsOf('beyond-far-plane')).toMatchObject([
    { kind: 'not-submitted', message: expect.stringContaining("outside the camera's view") },
  ]);
});

test('explain goes on past "drawn"', async ({ hooked, replayer }) => {
  await hooked.addScriptTag({ url: '/test/fixtures/quad-kit.js' });
  const { file, at } = await recordMarked(hooked, () => {
    const { gl, quad } = quadScene();
    kit.clear(gl, 0, 0, 1);
    quad('black', { box: [0, 0, 4, 4], color: [0, 0, 0, 1] });
    quad('background', { box: [4, 0, 4, 4], color: [0.008, 0, 1, 1] });
    quad('plain', { box: [8, 0, 4, 4] });
    gl.getExtension('EXT_color_buffer_float');
    const floats = kit.texture(gl);
    gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA32F, 16, 16);
    kit.framebuffer(gl, { COLOR_ATTACHMENT0: floats });
    quad('nan', { color: [Number.NaN, 0, 0, 1] });
  });
  const service = await openService(replayer, file);
  const details = {};
  for (const name of ['black', 'background', 'plain', 'nan']) details[name] = (await service.explain(at[name])).detail;
  expect(details).toEqual({ black: 'black', background: 'background', plain: undefined, nan: 'nan' });
});

for (const app of CORRECT_APPS) {
  const tag = ['three', 'pixi'].includes(app) ? [] : '@long';
  test(`the ${app} app has no likely suspect`, { tag }, async ({ browser, origin, replayer }) => {
    const page = await browser.newPage();
    await openApp(page, origin, `${app}.html`);
    const file = await captureApp(page);
    await page.close();
    expect(likelyAmong(await (await diagnoserFor(replayer, file))())).toEqual([]);
  });
}

test.describe('more of the same', { tag: '@long' }, () => {
  test.skip(...WITHOUT_MESA);

  for (const [n, report] of ALL.entries()) {
    const driver = n % 2 ? 'swiftshader' : 'mesa';
    test(`on ${driver}, ${report.page} has its cause, and its twin no likely one`, async ({ drivers, origin }) => {
      const diagnoserOf = async (query) =>
        diagnoserFor(
          drivers[driver].replayer,
          (await captureBothWays(drivers.swiftshader.browser, origin + report.path + query)).fromLoad,
        );
      if (KNOWN.includes(report)) expectNamed(await (await diagnoserOf(''))({ pixel: report.at }), report);
      const ofTwin = await (await diagnoserOf('?fixed'))();
      expect(likelyAmong(ofTwin)).toEqual([]);
      expect(kindsOf(ofTwin)).not.toContain(report.kinds[0]);
    });
  }

  for (const scene of Object.keys(SCENES)) {
    test(`${scene} has no likely suspect`, async ({ browser, origin, replayer }) => {
      const page = await browser.newPage();
      await openScene(page, `${origin}/test/fixtures/scenes/${scene}`, { fromLoad: false });
      const { file } = await captureMidRun(page, 2, 100);
      await page.close();
      expect(likelyAmong(await (await diagnoserFor(replayer, file))())).toEqual([]);
    });
  }

  test('a minified app at full size has its NaN found, and its twin nothing', async ({ browser, replayer }) => {
    test.slow();
    const server = await serveMinified('three-nan.js');
    const suspectsOf = async (query) => {
      const page = await browser.newPage();
      await openApp(page, server.origin, `bundle.html?size=1920x1080${query}`);
      const file = await captureApp(page);
      await page.close();
      return (await diagnoserFor(replayer, file))();
    };
    expect((await suspectsOf(''))[0]).toMatchObject({ kind: 'nan-written', likely: true, subject: { object: 'Vase' } });
    expect(likelyAmong(await suspectsOf('&fixed'))).toEqual([]);
    await server.close();
  });

  test('no correct example has a likely suspect', async ({ browser, origin, replayer }) => {
    test.slow();
    const pages = readdirSync(join(projectRoot, 'examples/vertices')).filter((name) => name.endsWith('.html'));
    for (const path of ['demo/index.html', ...pages.map((name) => `vertices/${name}`)]) {
      const { fromLoad } = await captureBothWays(browser, `${origin}/examples/${path}`);
      expect.soft(likelyAmong(await (await diagnoserFor(replayer, fromLoad))()), path).toEqual([]);
    }
  });
});
