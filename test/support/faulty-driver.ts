/**
 * Runs in three-still.html before the recorder. While `fault` is set, the page's picture has that fault, and the
 * recorded calls do not.
 */
export function installFaultyDriver() {
  const { prototype } = WebGL2RenderingContext;
  const { drawElements, uniform3f, uniformMatrix4fv, getUniformLocation } = prototype;
  const BEAD_INDICES = 168;
  const modelViews = new WeakSet();
  globalThis.fault = undefined;
  Object.assign(prototype, {
    drawElements(...args) {
      if (fault !== 'a missing bead' || args[1] !== BEAD_INDICES) drawElements.apply(this, args);
    },
    uniform3f(location, red, green, blue) {
      const isBox = red === 0.75 && green === 0.25;
      uniform3f.call(this, location, red, fault === 'a wrong colour' && isBox ? 0.31 : green, blue);
    },
    getUniformLocation(program, name) {
      const location = getUniformLocation.call(this, program, name);
      if (name === 'modelViewMatrix' && location) modelViews.add(location);
      return location;
    },
    uniformMatrix4fv(location, transpose, values) {
      // About one pixel, in the middle of the scene.
      const shift = fault === 'a shifted camera' && modelViews.has(location) ? 0.025 : 0;
      uniformMatrix4fv.call(
        this,
        location,
        transpose,
        Float32Array.from(values, (value, n) => (n === 12 ? value + shift : value)),
      );
    },
  });
}
