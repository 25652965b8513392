// One of each kind of picture that a texture can be uploaded from. A classic script, for use with gl-kit.js.

globalThis.makePictures = async ({ square }) => {
  const [WIDTH, HEIGHT] = [square ? 12 : 10, 12];
  const resized = { width: 14, height: square ? 14 : 9 };
  const ownSize = `width="${WIDTH}" height="${HEIGHT}"`;
  const data = (settings) =>
    new ImageData(new Uint8ClampedArray(kit.noise(WIDTH * HEIGHT * 4).buffer), WIDTH, HEIGHT, settings);
  const element = () => Object.assign(document.createElement('canvas'), { width: WIDTH, height: HEIGHT });
  const painted = (canvas, settings) => {
    canvas.getContext('2d', settings).putImageData(data(settings), 0, 0);
    return canvas;
  };
  const drawn = (canvas, attributes) => {
    const gl = canvas.getContext('webgl2', { preserveDrawingBuffer: true, antialias: false, ...attributes });
    kit.cover(gl, '3 out vec4 c; void main() { c = vec4(at * at.y, .1, at.y); }');
    kit.draw(gl);
    return canvas;
  };
  const image = async (attributes) => {
    const loaded = Object.assign(new Image(), attributes);
    await loaded.decode();
    return loaded;
  };
  const svg = (attributes) =>
    URL.createObjectURL(
      new Blob(
        [
          `<svg xmlns="http://www.w3.org/2000/svg" ${attributes} viewBox="0 0 10 12">
          <circle cx="4" cy="4" r="5" fill="#f308"/><path d="M0 12L10 2V12" fill="#08cc"/></svg>`,
        ],
        { type: 'image/svg+xml' },
      ),
    );
  const yuv = (options) =>
    new VideoFrame(kit.noise(WIDTH * HEIGHT * 1.5), {
      format: 'I420',
      codedWidth: WIDTH,
      codedHeight: HEIGHT,
      timestamp: 0,
      ...options,
    });
  const video = async (frame, attributes) => {
    const track = new MediaStreamTrackGenerator({ kind: 'video' });
    const player = Object.assign(document.createElement('video'), { muted: true, ...attributes });
    player.srcObject = new MediaStream([track]);
    const writer = track.writable.getWriter();
    const feed = setInterval(() => writer.write(frame.clone()), 20);
    await Promise.all([player.play(), new Promise((resolve) => player.requestVideoFrameCallback(resolve))]);
    clearInterval(feed);
    return player;
  };

  const P3 = { colorSpace: 'display-p3' };
  const png = painted(element()).toDataURL();
  const profiled = painted(element(), P3).toDataURL();
  const jpeg = Uint8Array.fromBase64(painted(element()).toDataURL('image/jpeg').split(',')[1]);
  // An Exif segment with one entry, which turns the picture by a quarter.
  const exif = Uint8Array.fromHex('ffe100224578696600004d4d002a00000008000101120003000000010006000000000000');
  const turned = URL.createObjectURL(new Blob([jpeg.subarray(0, 2), exif, jpeg.subarray(2)], { type: 'image/jpeg' }));
  const halves = Float16Array.from(kit.noise(WIDTH * HEIGHT * 4), (byte) => byte / 255);

  return {
    png: await image({ src: png }),
    'png with a profile': await image({ src: profiled }),
    'png with size attributes': await image({ src: png, ...resized }),
    'png at twice the density': await image({ srcset: `${png} 2x` }),
    'turned jpeg': await image({ src: turned }),
    'turned jpeg with size attributes': await image({ src: turned, ...resized }),
    svg: await image({ src: svg(ownSize) }),
    'svg with size attributes': await image({ src: svg(ownSize), ...resized }),
    'svg with no size of its own': await image({ src: svg(''), ...resized }),
    video: await video(yuv(), { width: 5, height: 5 }),
    'video with wide pixels': await video(yuv({ displayWidth: 15, displayHeight: HEIGHT })),
    'RGB frame': new VideoFrame(painted(element()), { timestamp: 0 }),
    'YUV frame': yuv(),
    'cropped frame': yuv({ visibleRect: { x: 2, y: 2, width: 8, height: 8 } }),
    'stretched frame': yuv({ displayWidth: 14, displayHeight: 9 }),
    'turned frame': yuv({ rotation: 90 }),
    '2D canvas': painted(element()),
    'P3 canvas': painted(element(), P3),
    'offscreen 2D canvas': painted(new OffscreenCanvas(WIDTH, HEIGHT)),
    'WebGL canvas': drawn(element()),
    'offscreen WebGL canvas': drawn(new OffscreenCanvas(WIDTH, HEIGHT), { premultipliedAlpha: false }),
    bitmap: await createImageBitmap(data()),
    'flipped bitmap': await createImageBitmap(data(), { imageOrientation: 'flipY', premultiplyAlpha: 'none' }),
    'resized bitmap': await createImageBitmap(await image({ src: profiled }), {
      colorSpaceConversion: 'none',
      premultiplyAlpha: 'premultiply',
      resizeWidth: 13,
    }),
    'turned bitmap': await createImageBitmap(await image({ src: turned })),
    ImageData: data(),
    'P3 ImageData': data(P3),
    'half-float ImageData': new ImageData(halves, WIDTH, HEIGHT, { pixelFormat: 'rgba-float16' }),
  };
};
