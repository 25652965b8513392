// Shows a page's own script under its picture, so that what you read is what runs.
{
  const TOKENS =
    /(?<comment>\/\/.*)|(?<text>'[^'\n]*')|(?<gl>\bgl[._]\w+|\b\w+WEBGL\b)|(?<word>\b(?:const|let|for|of|if|else|new|function|return|in|out|uniform|layout|void)\b)|(?<number>\b\d[\w.]*)/g;

  function coloured(source) {
    const parts = [];
    let end = 0;
    for (const { 0: textContent, index, groups } of source.matchAll(TOKENS)) {
      const className = Object.keys(groups).find((kind) => groups[kind]);
      parts.push(source.slice(end, index), Object.assign(document.createElement('span'), { className, textContent }));
      end = index + textContent.length;
    }
    return [...parts, source.slice(end)];
  }

  globalThis.showCode = (title, source) => {
    const code = Object.assign(document.createElement('pre'), { tabIndex: 0 });
    code.append(...coloured(source));
    document.querySelector('.code').append(Object.assign(document.createElement('h2'), { textContent: title }), code);
  };

  const script = document.querySelector('script[type=module]').textContent;
  const [indent] = / *(?=\S)/.exec(script);
  globalThis.showCode('The code', script.replaceAll(`\n${indent}`, '\n').trim());
}
