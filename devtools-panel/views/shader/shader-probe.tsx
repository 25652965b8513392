import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useId, useMemo } from 'preact/hooks';
import { type ImageValues, texelAt } from '../../../analysis/images/display.ts';
import { type Probe, REACHED } from '../../../analysis/shaders/probe.ts';
import { variablesAt } from '../../../analysis/shaders/probe-sites.ts';
import { shaderFrom } from '../../../analysis/shaders/sources.ts';
import type { Preprocessed } from '../../../core/glsl/preprocessor/preprocess.ts';
import { plural } from '../../../core/text/numbers.ts';
import type { ProbePlace } from '../../model/session.ts';
import { messageOf } from '../../model/work.ts';
import { Caveats } from '../../ui/caveats.tsx';
import { useSession } from '../../ui/contexts.ts';
import { ToolButton } from '../../ui/controls.tsx';
import { Empty } from '../../ui/messages.tsx';
import type { Point } from '../../ui/picture-viewport.tsx';
import { useAnswer } from '../../ui/use-answer.ts';
import { ValuesViewport } from '../image/values-viewport.tsx';

const MOST_OFFERED = 500;
const WHY_NO_VALUE: Record<number, string> = {
  [REACHED.nothing]: 'the draw has no visible fragment here',
  [REACHED.fragment]: 'its fragment does not reach this line',
  [REACHED.edge]: 'the draw covers only the edge of this pixel; pick one further in',
};

function offeredAt({ source, extensions }: Preprocessed, line: number): { names: string[]; problem?: string } {
  try {
    return { names: variablesAt(shaderFrom(source, extensions), line) };
  } catch (error) {
    return { names: [], problem: messageOf(error) };
  }
}

function valueAt(probe: Probe, image: ImageValues, pixel: Point | undefined): string {
  if (!pixel || pixel.x >= probe.width || pixel.y >= probe.height) {
    const count = probe.reached.reduce((sum, reached) => sum + Number(reached === REACHED.line), 0);
    return `${probe.type?.name} in ${plural(count, 'pixel')}. Click one for its value.`;
  }
  const { x, y } = pixel;
  const values = texelAt(image, x, y)?.map((value) => (probe.type?.base === 'bool' ? value !== 0 : value));
  if (values) return `${x}, ${y}: ${probe.type?.name}(${values.join(', ')})`;
  return `${x}, ${y}: ${WHY_NO_VALUE[probe.reached[y * probe.width + x]]}`;
}

function ProbePicture({ call, line, expression }: { call: number; line: number; expression: string }): VNode {
  const session = useSession();
  const edits = session.edits.list.value;
  const ownPixel = useSignal<Point | undefined>(undefined);
  const picked = session.paintAt(call)?.framebuffer === 0 ? session.pixel : ownPixel;
  const { value, failure, isBehind } = useAnswer(
    (service) => service.probe({ call, line, expression, edits }),
    [call, line, expression, edits],
  );
  const image = useMemo(
    () =>
      value?.type && {
        ...value,
        components: value.type.components,
        mask: value.reached.map((reached) => Number(reached === REACHED.line)),
      },
    [value],
  );
  return (
    <div class="view" aria-busy={isBehind}>
      {value && <Caveats call={call} />}
      {failure ? (
        <Empty title="No value">{failure}</Empty>
      ) : !value ? (
        <Empty title="Probing…" />
      ) : image ? (
        <ValuesViewport
          label="Probe"
          image={image}
          call={call}
          picked={picked}
          isBehind={isBehind}
          readout={{ label: 'Probed value', textAt: (pixel) => valueAt(value, image, pixel) }}
          fits
        />
      ) : value.reached.includes(REACHED.fragment) ? (
        <Empty title="No fragment reaches this line">Choose a line in a branch that is taken.</Empty>
      ) : value.reached.includes(REACHED.edge) ? (
        <Empty title="The draw covers no pixel's centre">
          It shows only through antialiasing, so it has no value to read.
        </Empty>
      ) : (
        <Empty title="The draw has no visible fragment">Switch off the test that rejects it, in the State view.</Empty>
      )}
    </div>
  );
}

interface ProbePaneProps {
  call: number;
  place: ProbePlace;
  code: Preprocessed;
  onClose(): void;
}

export function ProbePane({ call, place, code, onClose }: ProbePaneProps): VNode {
  const id = useId();
  const { probe } = useSession();
  const { names, problem } = useMemo(() => offeredAt(code, place.line), [code, place.line]);
  const clicked = names.find((name) => name.split(/[.[]/)[0] === place.word);
  const expression = place.typed || clicked || names[0] || '';
  const choose = (text: string): void => {
    // The box also reports a change as it loses the focus, which may be after the probe has moved on.
    if (probe.value !== place) return;
    probe.value = {
      ...place,
      typed: text
        .replace(/\p{Cf}/gu, '')
        .trim()
        .replace(/\s*;$/, ''),
    };
  };
  return (
    <div class="view probe">
      <form class="bar" onSubmit={(event) => event.preventDefault()}>
        <label for={id}>Line {place.line}</label>
        <input
          key={`${place.line} ${place.word}`}
          id={id}
          type="text"
          aria-label={`Line ${place.line}: variable or expression`}
          list={`${id}-names`}
          spellcheck={false}
          autocomplete="off"
          placeholder={expression}
          onInput={({ currentTarget: { value } }) => names.includes(value) && choose(value)}
          onChange={({ currentTarget }) => choose(currentTarget.value)}
        />
        <datalist id={`${id}-names`}>
          {names.slice(0, MOST_OFFERED).map((name) => (
            <option key={name} value={name} />
          ))}
        </datalist>
        <ToolButton label="Close the probe" icon="close" iconOnly onClick={onClose} />
      </form>
      {problem ? (
        <Empty title={problem}>Click a line that the shader runs.</Empty>
      ) : (
        <ProbePicture call={call} line={place.line} expression={expression} />
      )}
    </div>
  );
}
