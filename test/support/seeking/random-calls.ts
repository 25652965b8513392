/**
 * Runs in the page: random calls that overwrite, half overwrite and read each other's work, and a look now and then.
 * A seed takes only some of the rarer kinds of call. With all of them, a seek could leave out next to nothing.
 */
export async function recordRandomCalls({ seed, fromLoad, steps, everyKind = false }) {
  if (fromLoad) gltape.start();
  const gl = kit.context({ width: 8, height: 8, stencil: true });
  const indexed = gl.getExtension('OES_draw_buffers_indexed');
  const random = kit.random(seed);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const floats = (length) => Float32Array.from({ length }, () => random() * 3 - 1.5);
  const noise = (length) => kit.noise(length, Math.floor(random() * 1000));
  const times = (length, make) => Array.from({ length }, (_, n) => make(n));
  const seldom = () => random() < 0.2;
  const RGBA = [gl.RGBA, gl.UNSIGNED_BYTE];

  const makeProgram = () =>
    kit.program(
      gl,
      `3 layout(location = 0) in vec3 p; layout(location = 1) in vec2 shift; out vec2 at; out vec3 moved;
      void main() { at = p.xy + shift; moved = p.zxy; gl_Position = vec4(p.xy * 2., p.z * .6, 1); }`,
      `3 in vec2 at; uniform sampler2D t; uniform highp sampler2DArray layers; uniform float k[2]; uniform B { vec4 b; }; out vec4 c;
      void main() { c = fract(textureLod(t, at, 1.) + texture(layers, vec3(at, at.x > 0.)) + vec4(at, k[0], k[1]) + b); }`,
      (program) => gl.transformFeedbackVaryings(program, ['moved'], gl.INTERLEAVED_ATTRIBS),
    );
  const placesIn = (program) => {
    gl.useProgram(program);
    gl.uniform1i(gl.getUniformLocation(program, 'layers'), 2);
    return ['t', 'k', 'k[1]'].map((name) => gl.getUniformLocation(program, name));
  };
  const makeTexture = () => {
    const texture = kit.texture(gl);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, 8, 8, 0, ...RGBA, noise(256));
    return texture;
  };
  const makeRenderbuffer = (format, samples = 0) => {
    const renderbuffer = gl.createRenderbuffer();
    gl.bindRenderbuffer(gl.RENDERBUFFER, renderbuffer);
    gl.renderbufferStorageMultisample(gl.RENDERBUFFER, samples, format, 8, 8);
    return renderbuffer;
  };
  const makeArray = (array) => {
    gl.bindVertexArray(array);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, indices[0]);
    gl.vertexAttribPointer(0, 3, gl.FLOAT, false, 0, 0);
    gl.enableVertexAttribArray(0);
    return array;
  };

  const programs = times(2, makeProgram);
  const places = programs.map(placesIn);
  const blocks = times(2, () => kit.buffer(gl, floats(4), gl.UNIFORM_BUFFER));
  for (const n of [0, 1]) gl.bindBufferBase(gl.UNIFORM_BUFFER, n, blocks[n]);
  const [captured, pixelBuffer] = [18, 64].map((length) => kit.buffer(gl, floats(length)));
  const buffers = times(3, () => kit.buffer(gl, floats(18)));
  const indices = times(2, (n) => kit.buffer(gl, Uint8Array.of(0, 1 + n, 5), gl.ELEMENT_ARRAY_BUFFER));
  const arrays = [gl.createVertexArray(), null].map(makeArray);
  gl.activeTexture(gl.TEXTURE2);
  const layered = kit.texture(gl, gl.TEXTURE_2D_ARRAY);
  gl.texStorage3D(gl.TEXTURE_2D_ARRAY, 1, gl.RGBA8, 8, 8, 2);
  gl.activeTexture(gl.TEXTURE0);
  const textures = times(4, makeTexture);
  const sampler = gl.createSampler();
  gl.samplerParameteri(sampler, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
  const depth = makeRenderbuffer(gl.DEPTH24_STENCIL8);
  const multisampled = kit.framebuffer(gl, { COLOR_ATTACHMENT0: makeRenderbuffer(gl.RGBA8, 4) });
  const layerTargets = times(2, (layer) => {
    const framebuffer = kit.framebuffer(gl);
    gl.framebufferTextureLayer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, layered, 0, layer);
    return framebuffer;
  });
  const makeTarget = (n) =>
    kit.framebuffer(gl, { COLOR_ATTACHMENT0: textures[n], ...(n > 0 && { DEPTH_STENCIL_ATTACHMENT: depth }) });
  const targets = times(3, makeTarget).concat(null);
  gl.scissor(1, 1, 5, 5);
  gl.stencilOp(gl.KEEP, gl.INCR, gl.INVERT);
  gl.stencilFunc(gl.EQUAL, 0, 1);
  gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);

  let used = 1;
  const toggle = (cap) => () => (seldom() ? gl.enable(cap) : gl.disable(cap));
  const draw = () => gl.drawArrays(gl.TRIANGLES, pick([0, 3]), 3);
  const blit = (mask = gl.COLOR_BUFFER_BIT) =>
    gl.blitFramebuffer(0, 0, 8, 8, 0, 0, seldom() ? 4 : 8, 8, mask, gl.NEAREST);
  const withBuffer = (target, buffer, act) => {
    gl.bindBuffer(target, buffer);
    act();
    gl.bindBuffer(target, null);
  };
  /** Deletes one of a list, and puts a new one in its place. */
  const renew = (list, count, remove, make) => () => {
    const n = Math.floor(random() * count);
    gl[remove](list[n]);
    if (seldom()) draw();
    list[n] = make(n);
  };
  // GL leaves a copy from an image to itself undefined, and Chrome does not refuse every one.
  const copyImage = (copy) => () => {
    const from = gl.getParameter(gl.READ_FRAMEBUFFER_BINDING);
    const source =
      from &&
      gl.getFramebufferAttachmentParameter(
        gl.READ_FRAMEBUFFER,
        gl.COLOR_ATTACHMENT0,
        gl.FRAMEBUFFER_ATTACHMENT_OBJECT_NAME,
      );
    if (source !== gl.getParameter(gl.TEXTURE_BINDING_2D)) copy();
  };

  const common = [
    draw,
    () => gl.drawElements(gl.TRIANGLES, 3, gl.UNSIGNED_BYTE, 0),
    () => gl.clear(pick([0x4000, 0x4100, 0x4500, 0x4500, 0x100, 0x4501])),
    () => gl.bindFramebuffer(pick([gl.FRAMEBUFFER, gl.FRAMEBUFFER, gl.DRAW_FRAMEBUFFER]), pick(targets)),
    () => gl.bindTexture(gl.TEXTURE_2D, pick(textures)),
  ];
  const usual = [
    ...times(4, () => common).flat(),
    ...[gl.SCISSOR_TEST, gl.DEPTH_TEST, gl.STENCIL_TEST, gl.BLEND, gl.RASTERIZER_DISCARD].map(toggle),
    () => gl.clearColor(...floats(4)),
    () => gl.clearBufferfv(gl.COLOR, 0, [9, ...floats(4)], 1),
    () => gl.colorMask(...times(4, () => !seldom())),
    () => gl.depthMask(!seldom()),
    () => gl.stencilMask(seldom() ? 2 : 0xff),
    () => gl.activeTexture(gl.TEXTURE0 + pick([0, 1])),
    () => {
      used = pick([0, 1]);
      gl.useProgram(programs[used]);
    },
    () => gl.uniform1i(places[used][0], pick([0, 1, 9999])),
    () => gl.uniform1fv(places[seldom() ? 1 - used : used][1], floats(pick([1, 2]))),
    () => gl.uniform1f(places[used][2], random()),
    () => gl.uniformBlockBinding(programs[used], 0, pick([0, 1])),
    () => gl.bindBufferBase(gl.UNIFORM_BUFFER, pick([0, 1]), pick(blocks)),
    () => gl.bufferSubData(gl.UNIFORM_BUFFER, pick([0, 8]), floats(2)),
    () => gl.bindVertexArray(pick(arrays)),
    () => gl.bindBuffer(gl.ARRAY_BUFFER, pick(buffers.slice(1))),
    () => gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, pick(indices)),
    () => gl.vertexAttribPointer(0, pick([2, 3, 5]), gl.FLOAT, false, 0, 0),
    () => gl.bufferData(gl.ARRAY_BUFFER, floats(pick([18, 24])), gl.STREAM_DRAW),
    () => gl.bufferSubData(gl.ARRAY_BUFFER, pick([0, 24, 60]), floats(pick([3, 9]))),
    () => blit(),
  ];
  const kinds = {
    settings: [
      () => gl.stencilMaskSeparate(pick([gl.FRONT, gl.BACK, gl.FRONT_AND_BACK]), pick([0, 0xff])),
      () => gl.stencilOpSeparate(pick([gl.FRONT, gl.BACK]), gl.KEEP, gl.INCR, pick([gl.INVERT, gl.INCR])),
      () => gl.blendFuncSeparate(gl.SRC_ALPHA, gl.ONE, gl.ONE, pick([gl.ZERO, gl.ONE])),
      () => gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA),
      () => indexed?.[pick(['enableiOES', 'disableiOES'])](gl.BLEND, pick([0, 1])),
      () => indexed?.colorMaskiOES(pick([0, 1]), ...Array(4).fill(!seldom())),
      () => gl.vertexAttrib2f(1, ...floats(2)),
      () => gl.vertexAttribDivisor(0, Number(seldom())),
      () => gl.clearBufferfi(gl.DEPTH_STENCIL, 0, random(), pick([0, 1])),
    ],
    textures: [
      () => gl.texSubImage2D(gl.TEXTURE_2D, 0, pick([0, 4]), 0, 4, 8, ...RGBA, noise(128)),
      () => gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, 8, 8, 0, ...RGBA, seldom() ? null : noise(256)),
      () => gl.pixelStorei(gl.UNPACK_FLIP_Y_WEBGL, seldom()),
      () => gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, pick([gl.REPEAT, gl.CLAMP_TO_EDGE])),
      () => gl.bindSampler(pick([0, 1]), pick([sampler, null])),
      () => gl.samplerParameteri(sampler, gl.TEXTURE_WRAP_T, pick([gl.REPEAT, gl.CLAMP_TO_EDGE])),
    ],
    imageCopies: [
      copyImage(() => gl.copyTexSubImage2D(gl.TEXTURE_2D, 0, 0, 0, pick([2, 6]), 2, 4, 4)),
      copyImage(() => gl.copyTexImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, 0, 0, 8, 8, 0)),
    ],
    bufferCopies: [
      () => {
        gl.bindBuffer(gl.COPY_READ_BUFFER, pick([...buffers, ...blocks]));
        gl.copyBufferSubData(
          gl.COPY_READ_BUFFER,
          pick([gl.ARRAY_BUFFER, gl.UNIFORM_BUFFER]),
          0,
          pick([0, 8, 24]),
          pick([8, 12]),
        );
      },
      () =>
        withBuffer(gl.PIXEL_PACK_BUFFER, pixelBuffer, () =>
          gl.readPixels(pick([0, 4]), 0, 8, pick([4, 8]), ...RGBA, 0),
        ),
      () =>
        withBuffer(
          gl.PIXEL_UNPACK_BUFFER,
          pixelBuffer,
          () => seldom() && gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, 8, 8, ...RGBA, 0),
        ),
    ],
    mipmaps: [
      () => {
        gl.generateMipmap(gl.TEXTURE_2D);
        gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, pick([gl.NEAREST, gl.NEAREST_MIPMAP_NEAREST]));
      },
    ],
    blits: [
      () => blit(pick([gl.DEPTH_BUFFER_BIT, 0x4500])),
      () => gl.bindFramebuffer(pick([gl.DRAW_FRAMEBUFFER, gl.READ_FRAMEBUFFER]), multisampled),
      () => gl.bindFramebuffer(gl.READ_FRAMEBUFFER, pick(targets)),
      () => blit(),
    ],
    attachments: [
      () => gl.bindFramebuffer(gl.FRAMEBUFFER, pick(layerTargets)),
      () => gl.bindFramebuffer(gl.FRAMEBUFFER, pick(layerTargets)),
      () => {
        gl.activeTexture(gl.TEXTURE2);
        gl.bindTexture(gl.TEXTURE_2D_ARRAY, pick([layered, null]));
        gl.activeTexture(gl.TEXTURE0);
      },
      () => gl.getParameter(gl.DRAW_FRAMEBUFFER_BINDING) && gl.drawBuffers([seldom() ? gl.NONE : gl.COLOR_ATTACHMENT0]),
      () => gl.framebufferTexture2D(gl.DRAW_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, pick(textures), 0),
    ],
    feedback: [
      () => {
        gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, pick([captured, captured, buffers[0]]));
        gl.beginTransformFeedback(gl.TRIANGLES);
        draw();
        gl.pauseTransformFeedback();
        pick(usual.slice(0, 5))();
        gl.resumeTransformFeedback();
        draw();
        gl.endTransformFeedback();
        if (!seldom()) gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, null);
      },
      () => {
        gl.bindBuffer(gl.ARRAY_BUFFER, pick([captured, buffers[0], buffers[1]]));
        gl.vertexAttribPointer(0, 3, gl.FLOAT, false, 0, 0);
      },
    ],
    deletion: [
      renew(textures, 4, 'deleteTexture', makeTexture),
      renew(buffers, 3, 'deleteBuffer', () => kit.buffer(gl, floats(18))),
      renew(targets, 3, 'deleteFramebuffer', makeTarget),
      renew(arrays, 1, 'deleteVertexArray', () => makeArray(gl.createVertexArray())),
      () => {
        if (!seldom()) return;
        if (random() < 0.5) gl.linkProgram(programs[used]);
        else {
          gl.deleteProgram(programs[used]);
          programs[used] = makeProgram();
        }
        places[used] = placesIn(programs[used]);
      },
    ],
  };
  // Any run of eight seeds has each kind but deletion, which a fifth of the seeds get.
  const chosen = Object.values(kinds).filter((_, n) => everyKind || n === seed % 8 || n === (seed + 3) % 8 || seldom());
  const calls = [...usual, ...chosen.flat(), ...(everyKind ? chosen.flat() : [])];

  if (!fromLoad) gltape.start();
  for (let frame = 0; frame < 4; frame++) {
    // As an engine would, so that what some targets and buffers held at the start does not matter for long.
    for (const target of targets.filter(() => random() < 0.6)) {
      gl.bindFramebuffer(gl.FRAMEBUFFER, target);
      gl.clear(0x4500);
      for (const offset of [0, 8]) gl.bufferSubData(gl.UNIFORM_BUFFER, offset, floats(2));
    }
    for (let n = 0; n < steps; n++) {
      pick(calls)();
      if (random() < 0.05) kit.pixels(gl, 8, 8);
    }
    if (seed % 4 < 2) gltape.endFrame();
    else await kit.frame();
  }
  return gltape.stop();
}
