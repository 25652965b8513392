import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { callText } from '../../../analysis/calls/calls.ts';
import type { Explanation } from '../../../analysis/explain/explanation.ts';
import type { ImageContents } from '../../../analysis/images/texels.ts';
import { grouped, plural } from '../../../core/text/numbers.ts';
import { Caveats } from '../../ui/caveats.tsx';
import { useSession } from '../../ui/contexts.ts';
import { Button, ToolButton } from '../../ui/controls.tsx';
import { DrawName } from '../../ui/draw-name.tsx';
import { Icon } from '../../ui/icon.tsx';
import { Prose } from '../../ui/prose.tsx';
import { putPicture } from '../../ui/put-picture.ts';
import { CallLink, Link } from '../../ui/tokens.tsx';
import { useAnswer } from '../../ui/use-answer.ts';

const PREVIEW_PIXELS = 240;
const STAGE_NAMES: Record<Explanation['stages'][number]['name'], [one: string, many: string]> = {
  vertices: ['vertex', 'vertices'],
  primitives: ['primitive', 'primitives'],
  'on screen': ['on screen', 'on screen'],
  facing: ['not culled', 'not culled'],
  fragments: ['pixel covered', 'pixels covered'],
  passing: ['passes the tests', 'pass the tests'],
  'visible pixels': ['is visible', 'are visible'],
};

function Preview({ contents: { width, height, values, colorSpace } }: { contents: ImageContents }): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    const scale = values instanceof Float32Array ? 255 : 1;
    const bytes = Uint8ClampedArray.from(values, (value, at) => (at % 4 === 3 ? 255 : value * scale));
    putPicture(canvas.current, bytes, { width, height, colorSpace });
  }, [values]);
  return (
    <canvas
      key={colorSpace}
      ref={canvas}
      class="fix-preview"
      role="img"
      aria-label="The draw with that change"
      width={width}
      height={height}
    />
  );
}

function Fix({ call, target, fix }: Required<Pick<Explanation, 'call' | 'target' | 'fix'>>): VNode {
  const { edits } = useSession();
  const picture = useAnswer(
    (service) => service.imageAt(target, call, { most: PREVIEW_PIXELS, edits: [fix.edit] }),
    [fix],
  );
  const isApplied = edits.find(fix.edit) !== undefined;
  return (
    <div class="fix" aria-busy={picture.isBehind}>
      {picture.value && <Preview contents={picture.value} />}
      <div>
        <p>
          With <code>{fix.description}</code> it draws {plural(fix.pixels, 'pixel')}.
        </p>
        <Button
          primary={!isApplied}
          onClick={() => (isApplied ? edits.undo(fix.edit) : edits.add(fix.edit, `${fix.description} at call ${call}`))}
        >
          {isApplied ? 'Undo it' : 'Try it in the frame'}
        </Button>
      </div>
    </div>
  );
}

function Answer({ explanation }: { explanation: Explanation }): VNode {
  const { capture } = useSession();
  const { call, verdict, message, cause, stages, fix, target, caveats } = explanation;
  return (
    <>
      <p class="verdict">
        <Icon name={verdict === 'drawn' ? 'exact' : 'warning'} />
        <span>
          <b>{verdict}</b> <Prose text={message} />
        </span>
      </p>
      <Caveats call={call} own={caveats} />
      {cause !== undefined && (
        <p class="cause">
          Change <CallLink call={cause} />: <code>{callText(capture, cause)}</code>
        </p>
      )}
      <ol class="stages" aria-label="What survives each stage">
        {stages.map(({ name, count }) => (
          <li key={name} class={count === 0 ? 'none' : undefined}>
            <b>{grouped(count)}</b> {STAGE_NAMES[name][count === 1 ? 0 : 1]}
          </li>
        ))}
      </ol>
      {(verdict === 'degenerate' || verdict === 'off-screen' || verdict === 'culled') && (
        <Link to={{ call, view: 'mesh' }}>See its vertices</Link>
      )}
      {fix && target && <Fix call={call} target={target} fix={fix} />}
    </>
  );
}

export function ExplanationCard({ call }: { call: number }): VNode {
  const { problems, capture } = useSession();
  const { value, failure, isBehind } = useAnswer((service) => service.explain(call), [call]);
  const blankness = problems.blankCanvas.value?.call === call ? problems.blankCanvas.value.kind : undefined;
  return (
    <section class="explanation" aria-label="Explanation" aria-busy={isBehind}>
      <h2>
        <span class="subject">
          {blankness && `The canvas is ${blankness}. `}
          What became of <CallLink call={call} />?{' '}
          <DrawName call={call} otherwise={<code class="token-note">{callText(capture, call)}</code>} />
        </span>
        <ToolButton
          label="Close the explanation"
          icon="close"
          iconOnly
          onClick={() => {
            problems.explained.value = undefined;
          }}
        />
      </h2>
      {blankness === 'transparent' && (
        <p>
          Every pixel has an alpha of 0, so the page shows through. <b>Ignore alpha</b>, above the picture, shows its
          colours.
        </p>
      )}
      {isBehind ? (
        <p class="verdict">
          <Icon name="busy" /> Trying the draw stage by stage…
        </p>
      ) : value ? (
        <Answer explanation={value} />
      ) : (
        <p>{failure}</p>
      )}
    </section>
  );
}
