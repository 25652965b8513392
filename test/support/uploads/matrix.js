// Uploads from every source to every target, under seeded settings, and shows each texture in a tile of the canvas.

{
  const TILE = 16;
  const COLUMNS = 32;
  const PAGE = 65536;
  const RAW_SOURCES = ['array', 'growing heap', 'shared heap', 'pixel buffer'];
  const SAMPLERS = { TEXTURE_2D: '2D', TEXTURE_CUBE_MAP: 'Cube', TEXTURE_3D: '3D', TEXTURE_2D_ARRAY: '2DArray' };
  const unsized = (format, type = 'UNSIGNED_BYTE') => `${format} ${format} ${type}`;
  const COMMON_FORMATS = [
    ...['RGBA', 'RGBA', 'RGB', 'LUMINANCE', 'LUMINANCE_ALPHA', 'ALPHA'].map((format) => unsized(format)),
    unsized('RGB', 'UNSIGNED_SHORT_5_6_5'),
    unsized('RGBA', 'UNSIGNED_SHORT_4_4_4_4'),
    unsized('RGBA', 'UNSIGNED_SHORT_5_5_5_1'),
  ];
  const FORMATS = {
    webgl: [
      ...COMMON_FORMATS,
      unsized('RGBA', 'FLOAT'),
      unsized('RGB', 'FLOAT'),
      unsized('RGBA', 'HALF_FLOAT_OES'),
      unsized('SRGB_ALPHA_EXT'),
    ],
    webgl2: [
      ...COMMON_FORMATS,
      ...[
        'RGBA8 RGBA',
        'R8 RED',
        'RG8 RG',
        'SRGB8 RGB',
        'SRGB8_ALPHA8 RGBA',
        'RGB565 RGB',
        'RGBA4 RGBA',
        'RGB5_A1 RGBA',
      ]
        .concat('RGBA8UI RGBA_INTEGER', 'RGB8UI RGB_INTEGER')
        .map((format) => `${format} UNSIGNED_BYTE`),
      ...['RGBA32F RGBA', 'RG16F RG', 'RGB9_E5 RGB', 'R11F_G11F_B10F RGB'].map((format) => `${format} FLOAT`),
      'RGBA16F RGBA HALF_FLOAT',
      'RGB10_A2 RGBA UNSIGNED_INT_2_10_10_10_REV',
    ],
  };

  /** Each shader scrambles the texel, so that its lowest bits show in an 8-bit canvas. */
  function viewerSource(webgl2, target, integer) {
    const cube = target === 'TEXTURE_CUBE_MAP';
    const flat = target === 'TEXTURE_2D';
    const layer = 'mod(gl_FragCoord.x + gl_FragCoord.y, 2.)';
    const place = cube ? 'vec3(at * 2. - 1., 1.)' : flat ? 'at' : `vec3(at, ${layer} * .75)`;
    if (!webgl2) {
      return `uniform highp sampler${SAMPLERS[target]} t;
        void main() { gl_FragColor = fract(texture${SAMPLERS[target]}(t, ${place}) * 1021.7 + .1); }`;
    }
    return `3 uniform highp ${integer ? 'u' : ''}sampler${SAMPLERS[target]} t; out vec4 c;
      void main() { c = vec4(${integer ? '' : 'floatBitsToUint'}(texture(t, ${place})) % 251u + 1u) / 255.; }`;
  }

  function arrayTypeOf(type) {
    if (type === 'FLOAT') return Float32Array;
    return /SHORT|HALF/.test(type) ? Uint16Array : /INT/.test(type) ? Uint32Array : Uint8Array;
  }

  globalThis.uploadMatrix = (api, { pictures, squares }, seed) => {
    const webgl2 = api === 'webgl2';
    const next = kit.random(seed);
    const pick = (...choices) => choices[Math.floor(next() * choices.length)];
    const sources = [...Object.keys(pictures), ...RAW_SOURCES.slice(0, webgl2 ? 4 : 3)];
    const targets = Object.keys(SAMPLERS).slice(0, webgl2 ? 4 : 2);
    const cases = sources.flatMap((source) =>
      targets.flatMap((target) => [false, true].map((sub) => ({ source, target, sub }))),
    );
    const gl = kit.context({ api, width: COLUMNS * TILE, height: Math.ceil(cases.length / COLUMNS) * TILE });
    const extensions = webgl2 ? [] : ['OES_texture_float', 'OES_texture_half_float', 'EXT_sRGB'];
    const owners = [gl, ...extensions.map((name) => gl.getExtension(name))];
    const constant = (name) => owners.find((owner) => name in owner)[name];
    const heaps = {
      'growing heap': new WebAssembly.Memory({ initial: 1 }),
      'shared heap': new WebAssembly.Memory({ initial: 1, maximum: 1000, shared: true }),
    };
    const viewers = {};

    function chooseSettings({ source }, volume) {
      const picture = source in pictures;
      // GL refuses these two for raw 3D data and for pixel buffers.
      const converts = picture || (!volume && source !== 'pixel buffer');
      const settings = {
        UNPACK_FLIP_Y_WEBGL: converts && pick(false, true),
        UNPACK_PREMULTIPLY_ALPHA_WEBGL: converts && pick(false, true),
        UNPACK_COLORSPACE_CONVERSION_WEBGL: pick(gl.NONE, gl.BROWSER_DEFAULT_WEBGL),
        UNPACK_ALIGNMENT: pick(1, 2, 4, 8),
      };
      if (!webgl2) return settings;
      const skips = pick(false, true);
      return {
        ...settings,
        UNPACK_ROW_LENGTH: skips ? 9 : pick(0, 7),
        UNPACK_IMAGE_HEIGHT: skips ? 3 : 0,
        UNPACK_SKIP_PIXELS: skips ? pick(0, 1, 2) : 0,
        UNPACK_SKIP_ROWS: skips ? pick(0, 1) : 0,
        UNPACK_SKIP_IMAGES: skips ? pick(0, 1) : 0,
      };
    }

    /** Calls `upload` with the last arguments for a raw source, and overwrites the source at once. */
    function fromRawSource(source, type, upload) {
      const Typed = arrayTypeOf(type);
      const heap = heaps[source];
      const start = heap ? heap.grow(1) * PAGE + 64 : 64;
      const whole = new Typed(heap?.buffer ?? new ArrayBuffer(4096));
      const offset = start / Typed.BYTES_PER_ELEMENT;
      const used = whole.subarray(offset, offset + 4000 / Typed.BYTES_PER_ELEMENT);
      const range = type === 'FLOAT' ? 1 : /HALF/.test(type) ? 0x3c00 : 256 ** Typed.BYTES_PER_ELEMENT;
      used.set(used.map(() => next() * range));
      if (source === 'pixel buffer') {
        kit.buffer(gl, whole, gl.PIXEL_UNPACK_BUFFER);
        upload(start);
        gl.bufferSubData(gl.PIXEL_UNPACK_BUFFER, 0, new Uint8Array(4096));
        gl.bindBuffer(gl.PIXEL_UNPACK_BUFFER, null);
      } else if (webgl2 && heap) upload(whole, offset);
      else upload(used);
      used.fill(0);
    }

    function uploadCase(each) {
      const { source, target, sub } = each;
      const cube = target === 'TEXTURE_CUBE_MAP';
      const picture = (cube && !sub ? squares : pictures)[source];
      const volume = !cube && target !== 'TEXTURE_2D';
      each.formats = pick(...FORMATS[api]);
      const names = each.formats.split(' ');
      const [internalformat, format, type] = names.map(constant);
      const name = `tex${sub ? 'Sub' : ''}Image${volume ? '3D' : '2D'}`;
      each.settings = chooseSettings(each, volume);
      const skips = each.settings.UNPACK_IMAGE_HEIGHT > 0;
      each.sized = !picture || volume || skips;
      const size = !each.sized ? [] : volume ? [3, 2, 2] : cube ? [3, 3] : [3, 4];
      const faces = cube ? [0, 1, 2, 3, 4, 5].map((n) => gl.TEXTURE_CUBE_MAP_POSITIVE_X + n) : [gl[target]];

      each.texture = kit.texture(gl, gl[target]);
      for (const wrap of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(gl[target], wrap, gl.CLAMP_TO_EDGE);
      const room = volume ? [5, 4, 2] : [TILE, TILE];
      if (sub)
        for (const face of faces) gl[name.replace('Sub', '')](face, 0, internalformat, ...room, 0, format, type, null);
      for (const [setting, value] of Object.entries(each.settings)) gl.pixelStorei(gl[setting], value);
      gl.unpackColorSpace = each.colorSpace = pick('srgb', 'display-p3');
      const where = sub
        ? [1, 1, ...(volume ? [0] : []), ...size]
        : [internalformat, ...size, ...(each.sized ? [0] : [])];
      const upload = (...data) => {
        for (const face of faces) gl[name](face, 0, ...where, format, type, ...data);
      };
      if (picture) upload(picture);
      else fromRawSource(source, names[2], upload);
      each.error = gl.getError();
      for (const setting in each.settings) gl.pixelStorei(gl[setting], setting === 'UNPACK_ALIGNMENT' ? 4 : 0);
    }

    function showCase({ target, texture, formats }, n) {
      const source = viewerSource(webgl2, target, formats.includes('INTEGER'));
      viewers[source] ??= kit.cover(gl, source);
      gl.useProgram(viewers[source]);
      gl.bindTexture(gl[target], texture);
      gl.viewport((n % COLUMNS) * TILE, gl.drawingBufferHeight - (Math.floor(n / COLUMNS) + 1) * TILE, TILE, TILE);
      kit.draw(gl);
    }

    return {
      upload: () => cases.forEach(uploadCase),
      /** Gives each case with its tile, top row first. */
      show() {
        cases.forEach(showCase);
        const pixels = Uint8Array.from(kit.pixels(gl));
        return { pixels, tile: TILE, columns: COLUMNS, cases: cases.map(({ texture, ...described }) => described) };
      },
      close: () => gl.getExtension('WEBGL_lose_context').loseContext(),
    };
  };
}
