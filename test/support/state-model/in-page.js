// Runs the calls of random-calls.ts on a real context, and asks that context for its state.

globalThis.CallRunner = class {
  constructor(api) {
    this.gl = kit.context({ api, attached: false });
    this.owners = [this.gl];
    this.slots = new Map();
    this.names = new Map();
  }

  /**
   * Whether GL refuses each call, on a context that got only the accepted calls before it. Chrome keeps part of a
   * refused pointer, range or feedback, so each of those takes a new context.
   */
  static refusals(api, calls) {
    const refused = [];
    let runner = new CallRunner(api);
    for (const [number, call] of calls.entries()) {
      runner.run(call, number);
      refused.push(runner.gl.getError() !== 0);
      if (!refused[number] || !/Pointer|bindBuffer(Range|Base)|beginTransformFeedback/.test(call[0])) continue;
      runner.release();
      runner = new CallRunner(api);
      for (const [earlier, skip] of refused.entries()) if (!skip) runner.run(calls[earlier], earlier);
    }
    runner.release();
    return refused;
  }

  /** `number` tells apart the objects that one slot holds in turn. */
  run([name, ...args], number) {
    const into = args.at(-1)?.into;
    const values = (into ? args.slice(0, -1) : args).map((arg) =>
      arg?.slot ? this.slots.get(arg.slot) : arg?.array ? new globalThis[arg.array](arg.length) : arg,
    );
    const result = this.call(name, ...values);
    if (name === 'getExtension') this.owners.push(result);
    if (into && result) this.slots.set(into, result);
    if (into && name.startsWith('create')) {
      this.names.set(result, `${into}#${number}`);
      globalThis.gltape?.label(result, `${into}#${number}`);
    }
  }

  call(name, ...args) {
    for (const owner of this.owners) {
      const found = owner[name] ?? owner[`${name}OES`] ?? owner[`${name}ANGLE`];
      if (found) return found.apply(owner, args);
    }
    throw new Error(`No ${name}`);
  }

  /** Each question is a getter's name and arguments, with { name } for an object. */
  answer(questions) {
    const byName = new Map([...this.names].map(([object, name]) => [name, object]));
    const plain = (value) => {
      if (typeof value !== 'object' || value === null) return value;
      return this.names.get(value) ?? Array.from(value, plain);
    };
    return questions.map(([getter, ...args]) => {
      const values = args.map((arg) => (arg?.name ? byName.get(arg.name) : arg));
      if (getter === 'getUniform') values[1] = this.gl.getUniformLocation(...values);
      return plain(this.call(getter, ...values));
    });
  }

  release() {
    this.gl.getExtension('WEBGL_lose_context').loseContext();
  }
};
