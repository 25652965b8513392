import { argument } from '../api/arguments.ts';
import type { Data } from '../format/records.ts';
import type { GlObject } from '../state/model/objects.ts';
import type { CallInState, Descriptions } from './effect.ts';
import { ofContext, ofObject } from './resources.ts';

const named = (call: CallInState, name: 'shader' | 'program' | 'location'): GlObject | undefined =>
  call.cursor.objects.get(argument(call, name));

export const PROGRAM_EFFECTS = {
  shaderSource: (effect, call) => effect.replace(ofObject('source', named(call, 'shader'))),
  compileShader(effect, call) {
    const shader = named(call, 'shader');
    effect.read(ofObject('source', shader)).replace(ofObject('compilation', shader));
  },
  linkInput: (effect, call) => effect.change(ofObject('linkInputs', named(call, 'program'))),
  linkProgram(effect, call) {
    const program = named(call, 'program');
    if (program?.kind !== 'program') return;
    for (const shader of program.shaders) effect.read(ofObject('compilation', shader));
    effect.read(ofObject('linkInputs', program));
    for (const kind of ['link', 'uniforms', 'blockBindings'] as const) effect.replace(ofObject(kind, program));
  },
  getUniformLocation: (effect, call) => effect.read(ofObject('link', named(call, 'program'))),
  useProgram: (effect, call) =>
    effect.read(ofObject('link', named(call, 'program'))).replace(ofContext('programBinding')),
  uniformBlockBinding(effect, call) {
    const program = named(call, 'program');
    effect
      .read(ofObject('link', program))
      .replace(ofObject('blockBindings', program, argument(call, 'uniformBlockIndex')));
  },
  uniform(effect, call) {
    const location = named(call, 'location');
    if (location?.kind !== 'uniformLocation') return;
    // A list may set further elements of an array.
    const list = argument<Data | null | undefined>(call, 'data');
    const piece = list ? `${location.name} ${list.byteLength}` : location.name;
    effect.read(ofContext('programBinding')).replace(ofObject('uniforms', call.state.program.value, piece));
  },
} satisfies Descriptions;
