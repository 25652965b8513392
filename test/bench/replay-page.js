// Times seeks in a page that has the replayer. Each lasts until the GPU has finished, as the workloads' frames do.

globalThis.seeks = {
  async load(address) {
    this.replay?.close();
    const capture = openCapture(new Uint8Array(await (await fetch(address)).arrayBuffer()));
    this.replay = new OpenReplay(capture);
    await this.replay.prepareSeeking();
    this.player = this.replay.playerFor(0);
    const firstOfLastFrame = capture.manifest.frameEnds.at(-2) ?? 0;
    const calls = Array.from({ length: capture.callCount - firstOfLastFrame }, (_, n) => firstOfLastFrame + n);
    this.draws = calls.filter((call) => capture.tape.functionAt(capture.positionOf(call)).category === 'draw');
    this.frameStart = firstOfLastFrame - 1;
    this.frameEnd = capture.callCount - 1;
  },

  time(from, to) {
    const go = (call) => {
      const { gl } = this.player.seek(call).executor.context;
      gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
    };
    go(from);
    const start = performance.now();
    go(to);
    return performance.now() - start;
  },

  frame: () => seeks.time(seeks.frameStart, seeks.frameEnd),

  /** The dearest seek: it goes back, and has all of the frame to draw again. */
  back: () => seeks.time(seeks.frameEnd, seeks.draws.at(-2) ?? seeks.frameEnd - 1),

  /** Steps of one draw, from the middle of the frame. */
  forward() {
    const middle = seeks.draws.length >> 1;
    const steps = seeks.draws.slice(middle, middle + 10);
    return steps.slice(1).map((call, n) => seeks.time(steps[n], call));
  },
};

/** Opens, verifies and checks a file as the panel's worker does. The memory is what that holds in the end. */
globalThis.openAndCheck = async (address) => {
  const used = async () => {
    // An array's bytes are freed some time after the array.
    for (const _ of [1, 2]) await new Promise((resolve) => setTimeout(resolve, 10, gc()));
    return performance.memory.usedJSHeapSize;
  };
  const before = await used();
  const file = new Uint8Array(await (await fetch(address)).arrayBuffer());
  const service = createReplayService();
  const start = performance.now();
  await service.open(file);
  listPaints(openCapture(file));
  await service.prepareSeeking();
  await service.check();
  const time = performance.now() - start;
  const memory = ((await used()) - before) / 2 ** 20;
  await service.close();
  return { time, memory };
};
