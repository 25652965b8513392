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

  readColors: `// Four values for each texel of a colour attachment. One with a format is multisampled, and is resolved first.
function readColors(gl, { width, height, format, attachment, values }) {
  if (gl.readBuffer) {
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, gl.getParameter(gl.DRAW_FRAMEBUFFER_BINDING));
    gl.readBuffer(gl.COLOR_ATTACHMENT0 + attachment);
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, null);
    for (const name of ['ROW_LENGTH', 'SKIP_PIXELS', 'SKIP_ROWS']) gl.pixelStorei(gl['PACK_' + name], 0);
  }
  if (format) {
    const [resolved, renderbuffer] = [gl.createFramebuffer(), gl.createRenderbuffer()];
    gl.bindRenderbuffer(gl.RENDERBUFFER, renderbuffer);
    gl.renderbufferStorage(gl.RENDERBUFFER, format, width, height);
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, resolved);
    gl.framebufferRenderbuffer(gl.DRAW_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, renderbuffer);
    gl.disable(gl.SCISSOR_TEST);
    gl.blitFramebuffer(0, 0, width, height, 0, 0, width, height, gl.COLOR_BUFFER_BIT, gl.NEAREST);
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, resolved);
  }
  const read = (Values, layout, type) => {
    const texels = new Values(width * height * 4);
    while (gl.getError());
    gl.pixelStorei(gl.PACK_ALIGNMENT, 4);
    gl.readPixels(0, 0, width, height, layout, type, texels);
    return gl.getError() ? undefined : texels;
  };
  if (values === 'int') return read(Int32Array, gl.RGBA_INTEGER, gl.INT);
  if (values === 'uint') return read(Uint32Array, gl.RGBA_INTEGER, gl.UNSIGNED_INT);
  return (values === 'float' && read(Float32Array, gl.RGBA, gl.FLOAT)) || read(Uint8Array, gl.RGBA, gl.UNSIGNED_BYTE);
}`,

  readDepth: `// Depth can only be sampled, so a shader writes it as three bytes. WebGL 2 samples a copy, whatever the attachment is.
function readDepth(gl, { width, height, format }) {
  const attach = (target, point, internal) => {
    const texture = gl.createTexture();
    gl.bindTexture(gl.TEXTURE_2D, texture);
    if (format) gl.texStorage2D(gl.TEXTURE_2D, 1, internal, width, height);
    else gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, width, height, 0, gl.RGBA, gl.UNSIGNED_BYTE, null);
    gl.bindFramebuffer(target, gl.createFramebuffer());
    gl.framebufferTexture2D(target, point, gl.TEXTURE_2D, texture, 0);
    return texture;
  };
  const attached = (point) => gl.getFramebufferAttachmentParameter(gl.FRAMEBUFFER, point, gl.FRAMEBUFFER_ATTACHMENT_OBJECT_NAME);
  for (const name of ['BLEND', 'CULL_FACE', 'SCISSOR_TEST', 'DITHER', 'RASTERIZER_DISCARD']) if (gl[name]) gl.disable(gl[name]);
  gl.activeTexture(gl.TEXTURE0);
  let depth;
  if (format) {
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, gl.getParameter(gl.DRAW_FRAMEBUFFER_BINDING));
    depth = attach(gl.DRAW_FRAMEBUFFER, gl.DEPTH_ATTACHMENT, format);
    gl.blitFramebuffer(0, 0, width, height, 0, 0, width, height, gl.DEPTH_BUFFER_BIT, gl.NEAREST);
    gl.bindSampler(0, null);
    gl.bindVertexArray(gl.createVertexArray());
  } else {
    depth = attached(gl.DEPTH_ATTACHMENT) ?? attached(gl.DEPTH_STENCIL_ATTACHMENT);
    for (let n = 0; n < gl.getParameter(gl.MAX_VERTEX_ATTRIBS); n++) gl.disableVertexAttribArray(n);
  }
  attach(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RGBA8);
  gl.bindTexture(gl.TEXTURE_2D, depth);
  for (const name of ['MIN_FILTER', 'MAG_FILTER']) gl.texParameteri(gl.TEXTURE_2D, gl['TEXTURE_' + name], gl.NEAREST);
  for (const name of ['WRAP_S', 'WRAP_T']) gl.texParameteri(gl.TEXTURE_2D, gl['TEXTURE_' + name], gl.CLAMP_TO_EDGE);
  const program = gl.createProgram();
  for (const [type, source] of [
    [gl.VERTEX_SHADER, 'attribute vec2 p; varying vec2 at; void main() { at = p; gl_Position = vec4(p * 2. - 1., 0, 1); }'],
    [gl.FRAGMENT_SHADER, 'precision highp float; uniform highp sampler2D map; varying vec2 at; void main() { float depth = floor(texture2D(map, at).r * 16777215.); gl_FragColor = vec4(mod(floor(depth / vec3(65536, 256, 1)), 256.) / 255., 1); }'],
  ]) {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.bindAttribLocation(program, 0, 'p');
  gl.linkProgram(program);
  gl.useProgram(program);
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ARRAY_BUFFER, new Float32Array([0, 0, 2, 0, 0, 2]), gl.STATIC_DRAW);
  gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
  gl.enableVertexAttribArray(0);
  gl.colorMask(true, true, true, true);
  gl.viewport(0, 0, width, height);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  const bytes = readColors(gl, { width, height, attachment: 0 });
  return bytes && Float32Array.from(bytes, (_, n) => (bytes[n] * 65536 + bytes[n + 1] * 256 + bytes[n + 2]) / 16777215);
}`,

  showValues: `// Opaque, and from 0 to 1. With fit, the least value is black and the greatest white.
function showValues(place, values, { width, height, channels, fit }) {
  if (!values) return place.replaceWith("This browser can't read the target of the last call.");
  let [black, white] = [0, values instanceof Uint8Array ? 255 : 1];
  if (fit) {
    const shown = values.filter((_, n) => n % 4 < Math.min(channels, 3));
    const [least, most] = [Math.min, Math.max].map((pick) => shown.reduce((a, b) => pick(a, b)));
    if (least < most) [black, white] = [least, most];
    else if (most !== 0) [black, white] = [Math.min(0, most), Math.max(0, most)];
  }
  const bytes = Uint8ClampedArray.from(values, (value, n) =>
    n % 4 === 3 ? 255 : ((channels === 1 ? values[n - (n % 4)] : value) - black) * (255 / (white - black)));
  const gl = Object.assign(document.createElement('canvas'), { width, height }).getContext('webgl2', { antialias: false, preserveDrawingBuffer: true });
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, width, height, 0, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, gl.createFramebuffer());
  gl.framebufferTexture2D(gl.READ_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
  gl.blitFramebuffer(0, 0, width, height, 0, 0, width, height, gl.COLOR_BUFFER_BIT, gl.NEAREST);
  gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  place.replaceWith(gl.canvas);
}`,
};

export type Helper = keyof typeof HELPERS;
