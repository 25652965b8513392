import type { ComponentChildren, VNode } from 'preact';
import { glslNameOf } from '../../../analysis/buffers/block-rows.ts';
import type { AttributeSlot, ProgramInput } from '../../../analysis/draws/draw-setup.ts';
import { baseOfSlot, objectName } from '../../../analysis/mesh/problems.ts';
import { decodeConstant } from '../../../analysis/values/state-values.ts';
import { textOf, toTokens } from '../../../analysis/values/tokens.ts';
import { setAtText } from '../../../analysis/values/tree.ts';
import { enumName } from '../../../core/api/enum-names.ts';
import { grouped, plural } from '../../../core/text/numbers.ts';
import { printable } from '../../../core/text/printable.ts';
import { attributeColor } from '../../ui/attribute-color.ts';
import { useSession } from '../../ui/contexts.ts';
import { Link } from '../../ui/tokens.tsx';
import { type BlockLink, isMismatched, type LinkState, stateOfBlock, stateOfSlot, type Wiring } from './wiring.ts';

/** A value that leads to the call that set it, if a recorded call did. */
export function SetBy({ call, children }: { call: number; children: ComponentChildren }): VNode {
  if (call < 0) return <span title={`Set by no recorded call: ${setAtText(call)}`}>{children}</span>;
  return (
    <Link to={{ call }} hint={`Set by call ${call}`}>
      {children}
    </Link>
  );
}

interface BoxProps {
  /** Wires find the box by it. */
  name: string;
  label?: string;
  line: number;
  state: LinkState;
  location?: number;
  title: ComponentChildren;
  children?: ComponentChildren;
}

export function Box({ name, label = name, line, state, location, title, children }: BoxProps): VNode {
  return (
    <fieldset
      class={`box ${state}`}
      data-box={name}
      aria-label={label}
      style={{ gridRow: line, '--color': location === undefined ? undefined : attributeColor(location) }}
    >
      <div class="title">{title}</div>
      <div class="facts">{children}</div>
    </fieldset>
  );
}

type SlotProps = { slot: AttributeSlot; line: number };

const LOCATION_SOURCES = { layout: 'layout', bindAttribLocation: 'bindAttribLocation', linker: 'the linker' };

export function InputBox({ slot, line }: SlotProps): VNode {
  const { location } = slot;
  const { name, variable, type, components, locationFrom } = slot.input as ProgramInput;
  const title = (
    <>
      <span class="token-note">{name === variable ? glslNameOf(type) : `vec${components}`}</span>{' '}
      <b>{printable(name)}</b>
    </>
  );
  return (
    <Box name={`input ${location}`} line={line} state="read" location={location} title={title}>
      <span>
        at {location}
        {locationFrom && (
          <>
            , from <SetBy call={locationFrom.setAt}>{LOCATION_SOURCES[locationFrom.value]}</SetBy>
          </>
        )}
      </span>
    </Box>
  );
}

function Mismatch({ slot }: { slot: AttributeSlot }): VNode {
  return (
    <span class="fault">
      gives {baseOfSlot(slot)}, but the input takes {slot.input?.base}
    </span>
  );
}

export function SlotBox({ slot, line }: SlotProps): VNode {
  const { capture } = useSession();
  const { location, enabled, pointer, divisor, input } = slot;
  const { buffer, size, type, normalized, integer, stride, step, offset, setAt } = pointer;
  const format = `${size} × ${enumName(type)}${integer ? ' integer' : normalized ? ' normalized' : ''}`;
  const title = (
    <>
      <b>{location}:</b> <SetBy call={setAt}>{buffer ? format : 'no buffer'}</SetBy>
    </>
  );
  return (
    <Box name={`slot ${location}`} line={line} state={stateOfSlot(slot)} location={location} title={title}>
      <SetBy call={enabled.setAt}>{enabled.value ? 'enabled' : 'disabled'}</SetBy>
      {buffer !== 0 && (
        <>
          <span title={stride ? undefined : 'A stride of 0 means the size of one value'}>
            stride {stride ? step : `0 → ${step}`}
          </span>
          <Link
            to={{ view: 'buffer', bytes: { buffer, offset } }}
            hint={`Show these bytes of ${objectName(capture, buffer)}`}
          >
            offset {grouped(offset)}
          </Link>
        </>
      )}
      {divisor.value !== 0 && <SetBy call={divisor.setAt}>divisor {divisor.value}</SetBy>}
      {!input && <span>no input reads it</span>}
      {input && !enabled.value && <span>the constant is read</span>}
      {enabled.value && isMismatched(slot) && <Mismatch slot={slot} />}
    </Box>
  );
}

export function ConstantBox({ slot, line }: SlotProps): VNode {
  const { location, constant } = slot;
  const title = (
    <>
      <b>{location}:</b> <SetBy call={constant.setAt}>{textOf(toTokens(decodeConstant(constant.value)))}</SetBy>
    </>
  );
  return (
    <Box name={`constant ${location}`} line={line} state="read" location={location} title={title}>
      <span>constant, shared by all vertex arrays</span>
      {isMismatched(slot) && <Mismatch slot={slot} />}
    </Box>
  );
}

export function BindingBox({ block, name, line }: { block: BlockLink; name: string; line: number }): VNode {
  const { binding, range, room, byteLength } = block;
  const { buffer, offset, size } = range;
  const title = <SetBy call={range.setAt}>UNIFORM_BUFFER[{binding.value}]</SetBy>;
  return (
    <Box name={name} line={line} state={stateOfBlock(block)} title={title}>
      {buffer ? <Link to={{ view: 'buffer', bytes: { buffer, offset } }}>offset {grouped(offset)}</Link> : 'no buffer'}
      {size > 0 && <span>size {grouped(size)}</span>}
      {buffer !== 0 && room < byteLength && <span class="fault">{plural(byteLength - room, 'byte')} short</span>}
    </Box>
  );
}

export function BufferBox({ buffer, line }: { buffer: Wiring['buffers'][number]; line: number }): VNode {
  const { capture } = useSession();
  const { id, byteLength, usage, deleted, allocatedAt, isRead } = buffer;
  const name = objectName(capture, id);
  const title = (
    <Link to={{ view: 'buffer', bytes: { buffer: id } }} hint={`Show the bytes of ${name}`}>
      {name}
    </Link>
  );
  const state = !isRead ? 'unused' : byteLength === 0 ? 'missing' : 'read';
  return (
    <Box name={`buffer ${id}`} label={name} line={line} state={state} title={title}>
      <SetBy call={allocatedAt}>{plural(byteLength, 'byte')}</SetBy>
      {byteLength > 0 && <span>{enumName(usage)}</span>}
      {deleted && <span>deleted, but still held</span>}
    </Box>
  );
}
