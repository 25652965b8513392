// The few functions that an exported page may need besides WebGL's. It gets only those that it uses.

export const HELPERS = {
  bytes: `// Large arrays stand at the end of this file, in base64.
function bytes(id) {
  const text = atob(document.getElementById(id).textContent);
  const array = new Uint8Array(text.length);
  for (let n = 0; n < text.length; n++) array[n] = text.charCodeAt(n);
  return array.buffer;
}`,

  uploadTexels: `// The page uploaded an image, a video or a canvas. These are the texels that came of it, so nothing is converted again.
function uploadTexels(gl, upload) {
  const names = ['ALIGNMENT', 'FLIP_Y_WEBGL', 'PREMULTIPLY_ALPHA_WEBGL', 'ROW_LENGTH', 'IMAGE_HEIGHT', 'SKIP_PIXELS', 'SKIP_ROWS', 'SKIP_IMAGES'];
  const saved = names.map((name) => gl['UNPACK_' + name]).filter(Boolean).map((pname) => [pname, gl.getParameter(pname)]);
  for (const [pname] of saved) gl.pixelStorei(pname, pname === gl.UNPACK_ALIGNMENT ? 1 : 0);
  upload();
  for (const [pname, value] of saved) gl.pixelStorei(pname, value);
}`,

  emptyCanvas: `// A browser empties the drawing buffer once it has shown a frame. Setting the size does the same, whatever the state.
function emptyCanvas({ canvas }) {
  canvas.width += 1;
  canvas.width -= 1;
}`,
};

export type Helper = keyof typeof HELPERS;
