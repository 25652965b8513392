import { openCapture } from '../../core/format/container/open.ts';

/** Opens a file in the replayer, and gives its service. `staysExact` compares the last picture with a first replay's. */
export async function openService(replayer, file, context = 0) {
  await replayer.evaluate(
    async ([bytes, context]) => {
      await globalThis.service?.close();
      globalThis.service = createReplayService();
      await service.open(bytes);
      globalThis.lastCall = openCapture(bytes).callCount - 1;
      globalThis.firstPicture = await service.pictureAt(lastCall, context);
    },
    [file, context],
  );
  const ask = (name, args) =>
    replayer.evaluate(
      async ([name, json]) => {
        const answer = await service[name](...JSON.parse(json));
        return answer?.milliseconds ? { ...answer, milliseconds: [...answer.milliseconds] } : answer;
      },
      [name, JSON.stringify(args)],
    );
  const staysExact = () =>
    replayer.evaluate(async (context) => {
      const again = [
        (await service.pictureAt(lastCall, context)).pixels,
        (await service.imageAt({ context, object: 0 }, lastCall)).values,
      ];
      return again.every((pixels) => pixels.length > 0 && pixels.join() === firstPicture.pixels.join());
    }, context);
  return new Proxy(
    {},
    {
      get: (_, name) =>
        name === 'then' ? undefined : name === 'staysExact' ? staysExact : (...args) => ask(name, args),
    },
  );
}

/** Records a function from load. In it, `mark(name)` names the call that was just made. */
export async function recordMarked(page, script, argument?) {
  await page.evaluate(() => {
    globalThis.mark = (name) => {
      gltape.pushGroup(name);
      gltape.popGroup();
    };
    gltape.start();
  });
  await page.evaluate(script, argument);
  const file = await page.evaluate('gltape.stop()');
  const capture = openCapture(file);
  const { tape } = capture;
  const at = {};
  for (let position = 0; position < tape.length; position++) {
    if (tape.functionAt(position).name === '@pushGroup') at[tape.recordAt(position).args[0]] = capture.callAt(position);
  }
  const ids = Object.fromEntries(capture.manifest.labels.map(([id, label]) => [label, id]));
  return { file, at, ids, last: capture.callCount - 1 };
}

export const texelOf = ({ values, width }, x, y) => [...values.subarray((y * width + x) * 4, (y * width + x + 1) * 4)];
