// Each of these runs in the replayer's page.

/** Gives the page `observe`, which asks GL itself for the state of a player's context, and leaves it as it was. */
export function installObserver() {
  function contentsOf({ context: { gl }, objects }, model) {
    const pnames = [
      gl.READ_FRAMEBUFFER_BINDING,
      gl.DRAW_FRAMEBUFFER_BINDING,
      gl.COPY_WRITE_BUFFER_BINDING,
      gl.PIXEL_PACK_BUFFER_BINDING,
    ];
    const [read, drawn, copy, pack] = pnames.map((pname) => gl.getParameter(pname));
    const scratch = gl.createFramebuffer();
    const pixels = () => kit.pixels(gl, 8, 8).join();
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, null);
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, null);
    const contents = { 0: pixels() };
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, scratch);
    for (const [id, { kind, handle }] of objects) {
      if (kind === 'buffer' && gl.isBuffer(handle) && !model.get(id).deleted) {
        gl.bindBuffer(gl.COPY_WRITE_BUFFER, handle);
        const bytes = new Uint8Array(gl.getBufferParameter(gl.COPY_WRITE_BUFFER, gl.BUFFER_SIZE));
        while (gl.getError());
        gl.getBufferSubData(gl.COPY_WRITE_BUFFER, 0, bytes);
        // One that is bound for transform feedback can't be read.
        if (!gl.getError()) contents[id] = bytes.join();
      } else if (kind === 'texture' && gl.isTexture(handle) && !model.get(id).deleted) {
        contents[id] = [0, 1]
          .map((n) => {
            const at = [gl.READ_FRAMEBUFFER, gl.COLOR_ATTACHMENT0];
            if (model.get(id).target === gl.TEXTURE_2D) gl.framebufferTexture2D(...at, gl.TEXTURE_2D, handle, n);
            else gl.framebufferTextureLayer(...at, handle, 0, n);
            return pixels();
          })
          .join(' ');
      }
    }
    gl.deleteFramebuffer(scratch);
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, read);
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, drawn);
    gl.bindBuffer(gl.COPY_WRITE_BUFFER, copy);
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, pack);
    return contents;
  }

  function settingsOf({ context: { gl }, objects }) {
    const ids = new Map([...objects].map(([id, { handle }]) => [handle, id]));
    const text = (value) => String(ids.get(value) ?? value);
    const names = `ARRAY_BUFFER_BINDING ELEMENT_ARRAY_BUFFER_BINDING UNIFORM_BUFFER_BINDING COPY_READ_BUFFER_BINDING
      VERTEX_ARRAY_BINDING CURRENT_PROGRAM ACTIVE_TEXTURE TEXTURE_BINDING_2D SAMPLER_BINDING DRAW_FRAMEBUFFER_BINDING
      READ_FRAMEBUFFER_BINDING COLOR_WRITEMASK COLOR_CLEAR_VALUE BLEND BLEND_DST_ALPHA STENCIL_WRITEMASK
      STENCIL_BACK_WRITEMASK STENCIL_BACK_PASS_DEPTH_PASS UNPACK_FLIP_Y_WEBGL`.split(/\s+/);
    const settings = Object.fromEntries(names.map((name) => [name, text(gl.getParameter(gl[name]))]));
    settings.constant = text(gl.getVertexAttrib(1, gl.CURRENT_VERTEX_ATTRIB));
    settings.pointer = text(gl.getVertexAttrib(0, gl.VERTEX_ATTRIB_ARRAY_BUFFER_BINDING));
    const program = gl.getParameter(gl.CURRENT_PROGRAM);
    for (const name of program ? ['t', 'k', 'k[1]'] : [])
      settings[name] = text(gl.getUniform(program, gl.getUniformLocation(program, name)));
    return settings;
  }

  globalThis.observe = { contentsOf, settingsOf };
}

/** Visits each of the page's looks in a random order, and lists what differs from the page and from a straight replay. */
export async function compareSeeks(file) {
  const capture = openCapture(file);
  const { tape } = capture;
  const replay = new OpenReplay(capture);
  const { verdict } = await replay.verify();
  await replay.prepareSeeking();
  const isLook = ({ fn, args }) => fn.name === 'readPixels' && typeof args[6] === 'object';
  const looks = [...Array(capture.callCount).keys()].filter((call) => isLook(capture.call(call)));
  const model = new StateCursor(capture);
  const objectsAt = new Map();
  const stateOf = ({ executor }, call) => ({
    ...observe.settingsOf(executor),
    ...observe.contentsOf(executor, objectsAt.get(call)),
  });

  const firstDifference = (got = '', wanted = '') => {
    const at = [...wanted].findIndex((letter, n) => letter !== got[n]);
    const [seek, straight] = [got, wanted].map((text) => text.slice(Math.max(0, at - 100), at + 40));
    return { seek, straight };
  };

  const straight = Object.assign(new Player(capture, 0), { isEdited: true });
  const expected = new Map();
  for (const call of looks.filter((_, n) => n % 3 === 0)) {
    objectsAt.set(
      call,
      new Map([...model.seek(call).objects].map(([id, { deleted, target }]) => [id, { deleted, target }])),
    );
    expected.set(call, stateOf(straight.seek(call), call));
  }
  straight.release();

  const player = replay.playerFor(0);
  const random = kit.random(1);
  const canvases = new Set();
  const differing = [];
  for (const { call } of looks.map((call) => ({ call, rank: random() })).sort((a, b) => a.rank - b.rank)) {
    const record = player.seekPosition(capture.positionOf(call)).step();
    canvases.add(player.executor.context.canvas);
    if (record.args[6].bytes.join() !== player.executor.readBack.join()) differing.push({ call, what: 'the look' });
    const state = expected.has(call) ? stateOf(player, call) : {};
    for (const what of Object.keys({ ...state, ...expected.get(call) }))
      if (state[what] !== expected.get(call)[what])
        differing.push({ call, what, ...firstDifference(state[what], expected.get(call)[what]) });
  }

  // The state model passes over the same calls.
  const modelAt = (cursor, call) =>
    JSON.stringify(cursor.seek(call).contexts[0], (key, value) =>
      key === 'owner' ? undefined : value instanceof Map ? [...value].sort(([a], [b]) => (a < b ? -1 : 1)) : value,
    );
  for (const call of looks.filter((_, n) => n % 8 === 0).reverse()) {
    const [got, whole] = [replay.inspections.cursor, new StateCursor(capture)].map((cursor) => modelAt(cursor, call));
    if (got !== whole) differing.push({ call, what: 'the model', ...firstDifference(got, whole) });
  }
  const { lifetimes } = player.seekPlan;
  const drawsLeftOut = [...lifetimes.keys()].filter(
    (at) => lifetimes[at] < tape.length && tape.functionAt(at).category === 'draw',
  ).length;
  replay.close();
  return { verdict, looks: looks.length, differing, contexts: canvases.size, drawsLeftOut };
}

/** Makes one call at a time, and lists the objects whose contents changed though an account of the call lacks them. */
export function compareEffects(file) {
  const capture = openCapture(file);
  const player = Object.assign(new Player(capture, 0), { isEdited: true });
  const touched = new Set();
  const cursor = new StateCursor(capture, ({ id }) => touched.add(id));
  const [unnamed, writers] = [[], new Set()];
  const contentsNow = (end) => observe.contentsOf(player.seekPosition(end).executor, cursor.seekPosition(end).objects);
  let before = contentsNow(capture.tape.snapshotLength);
  for (let position = capture.tape.snapshotLength; position < capture.tape.length; position++) {
    const record = capture.tape.recordAt(position);
    // Looking is slow. Were one of these to change something, it would show at the next call that is looked at.
    if (['bind', 'uniform', 'getter'].includes(record.fn.category) || record.fn.family === 'setting') continue;
    const [state] = cursor.seekPosition(position).contexts;
    const written = effectOf(record, cursor).writes.filter(
      ({ resource: { kind } }) => kind === 'bytes' || kind === 'texels',
    );
    // The recorder keeps no canvas, and the state model has no object for it.
    const forgotten = new Set([0]);
    const target = writtenTargetOf(record);
    if (paints(record.fn)) visitPainted(state, ({ id }) => forgotten.add(id));
    else if (target !== undefined) forgotten.add(objectAt(state, target)?.id);
    touched.clear();
    const after = contentsNow(position + 1);
    const accounts = {
      effect: new Set(written.map(({ resource }) => resource.object)),
      recorder: forgotten,
      model: touched.add(0),
    };
    for (const id of Object.keys(after).filter((each) => each in before && before[each] !== after[each])) {
      writers.add(record.fn.name);
      for (const [account, ids] of Object.entries(accounts))
        if (!ids.has(Number(id))) unnamed.push({ position, name: record.fn.name, id, account });
    }
    before = after;
  }
  player.release();
  return { unnamed, writers: [...writers].sort() };
}
