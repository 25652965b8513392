// The least that any hook can cost: each function gets code of its own, which only passes the call on.

for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(WebGL2RenderingContext.prototype))) {
  if (typeof value !== 'function' || name === 'constructor') continue;
  const wrap = new Function('native', `return function ${name}() { return native.apply(this, arguments); }`);
  WebGL2RenderingContext.prototype[name] = wrap(value);
}
