import { callsOf } from './recorder-page.ts';

export const drawsOf = (file) => callsOf(file).flatMap(({ fn, index }) => (fn.category === 'draw' ? [index] : []));

/** Inspects draws, with their first rows. `undisturbed` says that the last picture is the same afterwards. */
export function inspectDraws(replayer, file, asks = drawsOf(file).map((call) => ({ call }))) {
  return replayer.evaluate(
    async ([bytes, asks]) => {
      const service = createReplayService();
      const last = openCapture(bytes).callCount - 1;
      const { context } = openCapture(bytes).call(asks[0].call);
      await service.open(bytes);
      const before = await service.pictureAt(last, context);
      await service.open(bytes);
      const draws = [];
      for (const ask of asks)
        draws.push({ ...(await service.inspectDraw(ask)), rows: await service.vertexRows(ask, 0, 40) });
      const after = await service.pictureAt(last, context);
      await service.close();
      return { draws, undisturbed: before.pixels.length > 0 && before.pixels.join() === after.pixels.join() };
    },
    [file, asks],
  );
}
