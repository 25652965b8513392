// What every workload offers to the benchmark, as `globalThis.workload`.

export const option = (name, otherwise) => Number(new URLSearchParams(location.search).get(name) ?? otherwise);

export function run(gl, submit) {
  // Taken from the prototype at each use, so that a tool that wraps the context sees it too.
  const waitForGpu = () => gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
  let frame = 0;
  let animating = false;

  globalThis.workload = {
    gl,
    submit: () => submit(frame++),

    /** Milliseconds: `submit` is the JavaScript alone, `whole` lasts until the GPU is done, `period` until the next frame. */
    async time(count) {
      const times = { submit: [], whole: [], period: [] };
      let before;
      for (let n = 0; n < count; n++) {
        await kit.frame();
        const start = performance.now();
        submit(frame++);
        times.submit.push(performance.now() - start);
        if (before) times.period.push(start - before);
        before = start;
        waitForGpu();
        times.whole.push(performance.now() - start);
      }
      return times;
    },

    /** Draws at each animation frame, as a page does, until `pause`. */
    animate() {
      const tick = () => {
        if (!animating) return;
        requestAnimationFrame(tick);
        submit(frame++);
      };
      if (!animating) requestAnimationFrame(tick);
      animating = true;
    },

    async pause() {
      animating = false;
      await kit.frame();
      waitForGpu();
    },
  };
  if (option('animate', 0)) workload.animate();
}
