import type { VNode } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import { textMatcher } from '../../../analysis/calls/call-search.ts';
import { listObjects, objectTree } from '../../../analysis/state/objects.ts';
import { summaryOf } from '../../../analysis/state/rows/parts.ts';
import { refText } from '../../../analysis/values/tokens.ts';
import type { Moment } from '../../model/state-follower.ts';
import { AtMoment } from '../../ui/at-moment.tsx';
import { useSession } from '../../ui/contexts.ts';
import { FilterBox, ToolButton } from '../../ui/controls.tsx';
import { Empty } from '../../ui/messages.tsx';
import { ObjectList } from '../../ui/object-list.tsx';
import { Split } from '../../ui/split.tsx';
import { useKept } from '../../ui/use-kept.ts';
import { useSize } from '../../ui/use-size.ts';
import { ValueTree } from '../../ui/value-tree.tsx';
import { Stack } from '../stack/stack.tsx';

const SIDE_BY_SIDE_WIDTH = 520;

function ObjectChoice({ moment }: { moment: Moment }): VNode {
  const { navigation } = useSession();
  const query = useKept('object filter', '');
  const all = useMemo(() => listObjects(moment.cursor, moment.context), [moment]);
  const fits = textMatcher(query.value);
  const objects = all
    .filter(({ ref, summary }) => fits(`${refText(ref)} ${summary}`))
    .map(({ ref, summary }) => ({ ...ref, summary }));
  return (
    <>
      <div class="bar plain">
        <FilterBox
          label="Filter objects"
          value={query.value}
          onInput={(text) => {
            query.value = text;
          }}
        />
      </div>
      {objects.length > 0 ? (
        <ObjectList
          label="Objects"
          objects={objects}
          selected={navigation.object.value}
          onSelect={(object) => navigation.select({ object })}
        />
      ) : all.length > 0 ? (
        <Empty title="No object fits the filter">Try a kind, a label or a format.</Empty>
      ) : (
        <Empty title="No objects at this call">Select a later call.</Empty>
      )}
    </>
  );
}

function ObjectDetails({ moment, id }: { moment: Moment; id: number }): VNode {
  const { capture, calls, navigation } = useSession();
  const ref = capture.ref(id);
  const object = moment.cursor.objects.get(id);
  const rows = useMemo(() => object && objectTree(moment.cursor, object), [moment, object]);
  return (
    <>
      <div class="bar plain">
        <h2 class="subject">
          {ref && refText(ref)} <span class="token-note">{object && summaryOf(object)}</span>
        </h2>
        {ref?.kind === 'buffer' && (
          <ToolButton
            label="Bytes"
            hint="Show its bytes"
            onClick={() => navigation.follow({ view: 'buffer', bytes: { buffer: id } })}
          />
        )}
        {(ref?.kind === 'texture' || ref?.kind === 'renderbuffer') && (
          <ToolButton
            label="Image"
            hint="Show its image"
            onClick={() => navigation.follow({ view: 'images', image: { object: id } })}
          />
        )}
        <ToolButton
          label="List the calls that use it"
          icon="filter"
          iconOnly
          onClick={() => calls.setFilter({ object: id })}
        />
        <ToolButton
          label="Close the object"
          icon="close"
          iconOnly
          onClick={() => navigation.select({ object: undefined })}
        />
      </div>
      {rows ? (
        <ValueTree key={id} label="Object details" rows={rows} />
      ) : (
        <Empty title="It does not exist yet">Select a later call.</Empty>
      )}
      {object && (
        <Stack
          call={object.createdAt}
          title="Made at"
          missing={
            <p class="footnote">
              To see where it was made, capture {object.createdAt < 0 && 'from reload, '}with <b>Stacks</b>.
            </p>
          }
        />
      )}
    </>
  );
}

export function ObjectsView(): VNode {
  const id = useSession().navigation.object.value;
  const box = useRef<HTMLDivElement>(null);
  const { width = 0 } = useSize(box) ?? {};
  return (
    <div class="view" ref={box}>
      <AtMoment>
        {(moment) => (
          <Split
            id="objects"
            label="Resize the object list"
            direction={width >= SIDE_BY_SIDE_WIDTH ? 'row' : 'column'}
            share={0.42}
          >
            <ObjectChoice moment={moment} />
            {id !== undefined && <ObjectDetails moment={moment} id={id} />}
          </Split>
        )}
      </AtMoment>
    </div>
  );
}
