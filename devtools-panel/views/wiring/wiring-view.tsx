import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import { drawCallOf } from '../../../analysis/draws/draw-call.ts';
import { objectName } from '../../../analysis/mesh/problems.ts';
import type { ContextState } from '../../../core/state/model/context-state.ts';
import type { Slot } from '../../../core/state/model/slot.ts';
import { plural } from '../../../core/text/numbers.ts';
import { printable } from '../../../core/text/printable.ts';
import type { Moment } from '../../model/state-follower.ts';
import { AtMoment } from '../../ui/at-moment.tsx';
import { useSession } from '../../ui/contexts.ts';
import { Notice } from '../../ui/messages.tsx';
import { Link } from '../../ui/tokens.tsx';
import { BindingBox, Box, BufferBox, ConstantBox, InputBox, SetBy, SlotBox } from './boxes.tsx';
import { Wires } from './wires.tsx';
import { type LinkState, type Wiring, wiringOf } from './wiring.ts';

const LEGEND: [LinkState, string][] = [
  ['read', 'read'],
  ['unused', 'not read'],
  ['disabled', 'disabled'],
  ['missing', 'missing or wrong'],
];

interface OwnerProps {
  title: string;
  column: number;
  /** Its first line, and the one after its last. */
  lines: [number, number];
  /** The object that is bound, and what 0 stands for. */
  bound?: Slot<number> & { zero: string };
  children: ComponentChildren;
}

/** A frame around the state that one thing owns. Its boxes count their lines from its heading. */
function Owner({ title, column, lines, bound, children }: OwnerProps): VNode {
  const { capture } = useSession();
  return (
    <section class="owner" aria-label={title} style={{ gridColumn: column, gridRow: lines.join(' / ') }}>
      <h2>
        {bound ? <SetBy call={bound.setAt}>{title}</SetBy> : title}{' '}
        <span class="token-note">
          {bound?.value ? (
            <Link to={{ view: 'objects', object: bound.value }}>{objectName(capture, bound.value)}</Link>
          ) : (
            bound?.zero
          )}
        </span>
      </h2>
      {children}
    </section>
  );
}

function Diagram({ wiring }: { wiring: Wiring }): VNode {
  const { setup, elements, constants, blocks, buffers, wires } = wiring;
  const { program, vertexArray, elementBuffer, arrayBuffer, slots } = setup;
  const diagram = useRef<HTMLDivElement>(null);
  const order = [
    'vertex array',
    ...slots.map(({ location }) => `slot ${location}`),
    'elements',
    'gap',
    'context',
    ...constants.map(({ location }) => `constant ${location}`),
    ...blocks.map((_, n) => `binding ${n}`),
    'array buffer',
  ];
  const lineOf = (name: string): number => order.indexOf(name) + 1;
  const inContext = (name: string): number => lineOf(name) - lineOf('context') + 1;
  const end = order.length + 1;
  const inputs = slots.filter(({ input }) => input);
  return (
    <div
      class="diagram"
      ref={diagram}
      style={{ gridTemplateRows: order.map((name) => (name === 'gap' ? '2px' : 'auto')).join(' ') }}
    >
      <Owner title="Program" column={1} lines={[1, end]} bound={{ ...program, zero: 'none' }}>
        {inputs.map((slot) => (
          <InputBox key={slot.location} slot={slot} line={lineOf(`slot ${slot.location}`)} />
        ))}
        {!setup.linked && (
          <Box
            name="no program"
            line={2}
            state="missing"
            title={program.value ? <SetBy call={setup.linkedAt}>did not link</SetBy> : 'none in use'}
          >
            so there are no inputs
          </Box>
        )}
        {setup.linked && inputs.length === 0 && <Box name="no inputs" line={2} state="unused" title="no inputs" />}
        {blocks.map(({ name, binding, byteLength }, n) => (
          <Box
            key={name}
            name={`block ${n}`}
            line={lineOf(`binding ${n}`)}
            state="read"
            title={<b>{printable(name)}</b>}
          >
            <SetBy call={binding.setAt}>binding {binding.value}</SetBy>
            <span>{plural(byteLength, 'byte')}</span>
          </Box>
        ))}
      </Owner>
      <Owner title="Vertex array" column={2} lines={[1, lineOf('gap')]} bound={{ ...vertexArray, zero: 'default' }}>
        {slots.map((slot) => (
          <SlotBox key={slot.location} slot={slot} line={lineOf(`slot ${slot.location}`)} />
        ))}
        <Box
          name="elements"
          line={lineOf('elements')}
          state={elements}
          title={<SetBy call={elementBuffer.setAt}>ELEMENT_ARRAY_BUFFER</SetBy>}
        >
          {!elementBuffer.value
            ? 'no buffer'
            : elements === 'unused'
              ? 'this draw takes no indices'
              : 'follows the vertex array'}
        </Box>
      </Owner>
      <Owner title="Context" column={2} lines={[lineOf('context'), end]}>
        {constants.map((slot) => (
          <ConstantBox key={slot.location} slot={slot} line={inContext(`constant ${slot.location}`)} />
        ))}
        {blocks.map((block, n) => (
          <BindingBox key={block.name} block={block} name={`binding ${n}`} line={inContext(`binding ${n}`)} />
        ))}
        <Box
          name="array buffer"
          line={inContext('array buffer')}
          state="unused"
          title={<SetBy call={arrayBuffer.setAt}>ARRAY_BUFFER</SetBy>}
        >
          {arrayBuffer.value ? 'for the next pointer; no draw reads it' : 'no buffer'}
        </Box>
      </Owner>
      <Owner title="Buffers" column={3} lines={[1, end]}>
        {buffers.map((buffer) => (
          <BufferBox key={buffer.id} buffer={buffer} line={lineOf(buffer.beside)} />
        ))}
      </Owner>
      <Wires diagram={diagram} wires={wires} />
    </div>
  );
}

function WiringAtMoment({ moment }: { moment: Moment }): VNode {
  const { capture, inspector } = useSession();
  useEffect(() => inspector.watch(), [inspector]);
  const wiring = useMemo(() => {
    const record = moment.call >= 0 ? capture.call(moment.call) : undefined;
    const isDraw = record?.fn.category === 'draw' && record.context === moment.context;
    return wiringOf(moment.state as ContextState, isDraw ? drawCallOf(record).indexType !== null : undefined);
  }, [moment]);
  const errors = inspector.inspection.value?.problems.filter(({ severity }) => severity === 'error') ?? [];
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and may hold no link.
    <section class="wiring" aria-label="Wiring diagram" tabIndex={0}>
      {errors.map(({ message }) => (
        <Notice key={message} tone="error">
          {message.split('`').map((part, n) => (n % 2 ? <code key={n}>{part}</code> : part))}
        </Notice>
      ))}
      <Diagram wiring={wiring} />
      <p class="legend">
        {LEGEND.map(([state, meaning]) => (
          <span key={state}>
            <svg aria-hidden="true">
              <path class={`wire ${state}`} d="M1 5h22" />
            </svg>
            {meaning}
          </span>
        ))}
      </p>
    </section>
  );
}

export function WiringView(): VNode {
  return <AtMoment>{(moment) => <WiringAtMoment moment={moment} />}</AtMoment>;
}
