import { argument } from '../api/arguments.ts';
import { settingsSetBy } from '../api/settings.ts';
import type { Describe, Descriptions, Effect } from './effect.ts';
import { CANVAS_TEXELS, ofContext } from './resources.ts';

function emptyCanvas(effect: Effect): void {
  for (const texels of CANVAS_TEXELS) effect.replace(texels);
}

const changeContext: Describe = (effect) => effect.change(ofContext('context'));

const reformatCanvas: Describe = (effect) => {
  effect.change(ofContext('canvasShape', 0, 'format'));
  for (const texels of CANVAS_TEXELS) effect.change(texels);
};

export const CONTEXT_EFFECTS = {
  '@create': changeContext,
  '@lost': changeContext,
  loseContext: changeContext,
  getExtension: changeContext,
  '@present': emptyCanvas,
  '@resize': (effect) => emptyCanvas(effect.replace(ofContext('canvasShape', 0, 'size'))),
  '@colorSpace': reformatCanvas,
  drawingBufferStorage: reformatCanvas,
  setting(effect, { fn, args }) {
    const kind = fn.coreName === 'pixelStorei' ? 'pixelStore' : 'setting';
    const pnames = settingsSetBy(fn.coreName, args[0]);
    for (const pname of pnames) effect.replace(ofContext(kind, 0, pname));
    if (pnames.length === 0) effect.change(ofContext(kind)).isExact = false;
  },
  drawBufferSetting(effect, call) {
    // `enableiOES` and its like set for one draw buffer a part of what `enable` sets for all.
    const setter = call.fn.coreName.slice(0, -'iOES'.length);
    for (const pname of settingsSetBy(setter, argument(call, 'target'))) effect.change(ofContext('setting', 0, pname));
  },
  query: (effect) => effect.change(ofContext('queries')),
} satisfies Descriptions;
