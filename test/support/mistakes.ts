import { openCapture } from '../../core/format/container/open.ts';

/** Records a case of test/fixtures/mistakes in an empty page with the recorder: from load, and then in mid-run. */
export async function recordCase(page, index, wrong) {
  const files = await page.evaluate(`(async () => {
    const [{ CASES }, { startCase }] = await Promise.all(['index', 'stage'].map((name) => import('/test/fixtures/mistakes/' + name + '.js')));
    gltape.start();
    const { gl, drawFrames } = startCase(CASES[${index}], ${wrong});
    drawFrames(3);
    const fromLoad = await gltape.stop();
    gltape.start();
    drawFrames(2);
    const midRun = await gltape.stop();
    // A lost context is in no later capture.
    gl.getExtension('WEBGL_lose_context').loseContext();
    return [fromLoad.toBase64(), midRun.toBase64()];
  })()`);
  const [fromLoad, midRun] = files.map((file) => new Uint8Array(Buffer.from(file, 'base64')));
  return { fromLoad, midRun };
}

/** The first call that the page marked with `blame`. */
export function blamedCall(file) {
  const capture = openCapture(file);
  const { tape } = capture;
  for (let position = 0; position < tape.length; position++) {
    if (tape.functionAt(position).name === '@pushGroup') return capture.callAt(position);
  }
  return undefined;
}

export const findingsOf = (replayer, file) =>
  replayer.evaluate(async (base64) => {
    const service = createReplayService();
    await service.open(Uint8Array.fromBase64(base64));
    return service.check().finally(service.close);
  }, Buffer.from(file).toString('base64'));

export const mistakesAmong = (findings) => findings.filter(({ severity }) => severity !== 'advice');
