import { EditorView } from '@codemirror/view';
import { batch } from '@preact/signals';
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import { logEntries } from '../../../analysis/shaders/log.ts';
import { withBoundLoops } from '../../../analysis/shaders/loop-bounds.ts';
import { extensionsOf, type Stage } from '../../../analysis/shaders/sources.ts';
import { unusedRuns } from '../../../analysis/shaders/unused-runs.ts';
import type { Edit } from '../../../analysis/values/edit.ts';
import { preprocess } from '../../../core/glsl/preprocessor/preprocess.ts';
import type { ProgramObject } from '../../../core/state/model/objects.ts';
import { plural } from '../../../core/text/numbers.ts';
import { printable } from '../../../core/text/printable.ts';
import type { Moment } from '../../model/state-follower.ts';
import { usePanel, useSession } from '../../ui/contexts.ts';
import { Toggle, ToolButton } from '../../ui/controls.tsx';
import { Notice } from '../../ui/messages.tsx';
import { Split } from '../../ui/split.tsx';
import { useAnswer } from '../../ui/use-answer.ts';
import { useKept } from '../../ui/use-kept.ts';
import { useSize } from '../../ui/use-size.ts';
import { DebugPane } from './debugger/debug-pane.tsx';
import { lineValuesOf } from './debugger/line-values.ts';
import { useDebugged } from './debugger/use-debugged.ts';
import { ProgramValues } from './program-values.tsx';
import { SourceEditor } from './source-editor.tsx';
import { SourceSearch } from './source-search.tsx';

const LEAST_DEBUGGER_HEIGHT = 320;

interface StageSourceProps {
  moment: Moment;
  program: ProgramObject;
  name: string;
  stage: Stage;
  original: string;
  /** The start of the bar. */
  children: ComponentChildren;
}

/** One shader of a program, with the program's values or the debugger beside it. */
export function StageSource({ moment, program, name, stage, original, children }: StageSourceProps): VNode {
  const { edits, inspector, shaderDebugger, isDetailed } = useSession();
  const panel = usePanel();
  const { page } = panel.host;
  const { context, call, state } = moment;
  const box = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const { width = 0, height = 0 } = useSize(box) ?? {};

  const unchanged: Edit = { kind: 'shader', from: original, to: original.replace(/\r\n?/g, '\n') };
  const made = edits.find(unchanged)?.edit;
  const text = made?.kind === 'shader' ? made.to : unchanged.to;
  const code = useMemo(() => preprocess(text, extensionsOf(program.link, stage)), [text, program.link]);
  // An engine's own code comes after hundreds of lines of its library.
  const main = code.tokens.find((token, n) => token.text === 'main' && code.tokens[n - 1]?.text === 'void');
  const compiled = useAnswer((service) => service.compileShader(context, stage, text), [text, stage, context]);
  const logText = compiled.isBehind ? '' : (compiled.value?.log ?? '');
  const canDebug = !!inspector.ask.value && state?.program.value === program;
  const debugged = useDebugged(moment, canDebug);
  const isCramped = !!debugged && height > 0 && height < LEAST_DEBUGGER_HEIGHT;
  useEffect(() => {
    if (!isCramped || isDetailed.value || shaderDebugger.hasEnlarged) return;
    shaderDebugger.hasEnlarged = true;
    isDetailed.value = true;
  }, [isCramped]);
  const { line, step, run } = debugged ?? {};
  const values = useMemo(() => (run && step !== undefined ? lineValuesOf(run, step) : []), [run, step]);
  const marks = useMemo(
    () => ({ unused: code.unusedLines, log: logEntries(logText, code), current: line, values }),
    [code, logText, line, values],
  );
  const isFolding = useKept('folds unused branches', true);
  const runs = useMemo(() => unusedRuns(code), [code]);
  const folds = useMemo(
    () => runs.filter(({ first, last }) => !marks.log.some(({ line = 0 }) => line >= first && line <= last)),
    [runs, marks.log],
  );
  const errors = marks.log.filter(({ isError }) => isError);
  const isWide = width > Math.max(480, height * 1.2);
  const report = program.link?.report;

  const applyToPage = async (): Promise<void> => {
    const to = withBoundLoops({ from: original, to: text }, extensionsOf(program.link, stage));
    await page?.shaders.apply({ from: original, to });
  };
  const showLine = (line = 1): void => {
    const anchor = view.current?.state.doc.line(Math.min(line, view.current.state.doc.lines)).from ?? 0;
    view.current?.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: 'center' }) });
    view.current?.focus();
  };
  return (
    <div class="view shader" ref={box}>
      <div class="bar plain" aria-busy={compiled.isBehind}>
        {children}
        <SourceSearch view={view} text={text} />
        {marks.log.length > 0 && (
          <ToolButton
            label={errors.length > 0 ? plural(errors.length, 'error') : plural(marks.log.length, 'warning')}
            hint="Go to the first"
            icon={errors.length > 0 ? 'error' : 'warning'}
            onClick={() => showLine((errors[0] ?? marks.log[0]).line)}
          />
        )}
        {runs.length > 0 && <Toggle label="Fold what is not compiled" icon="collapse" iconOnly value={isFolding} />}
        {made && page?.status.value.kind === 'on' && (
          <ToolButton
            label="Apply to page"
            icon="page"
            hint="Use this source in the running page, until you take it back or reload"
            disabled={compiled.isBehind || errors.length > 0 || !!page.shaders.order.value}
            onClick={() => panel.attempt(applyToPage)}
          />
        )}
        {made && (
          <ToolButton label="Undo the changes to this shader" icon="reset" iconOnly onClick={() => edits.undo(made)} />
        )}
        <ToolButton
          label="Debug"
          icon="debug"
          hint={
            canDebug
              ? `Step through this shader for one ${stage === 'vertex' ? 'vertex' : 'pixel'}, or click the number of a line`
              : 'Select a draw, and its program'
          }
          pressed={!!debugged}
          disabled={!canDebug}
          onClick={() => (debugged ? shaderDebugger.close() : shaderDebugger.change({ stage }))}
        />
      </div>
      {report?.linked === false && (
        <Notice tone="error">
          In the page, this program did not link. {printable(report.log.trim().split('\n')[0])}
        </Notice>
      )}
      <Split
        id={debugged ? 'shader-debugger' : 'shader'}
        label="Resize the source"
        direction={isWide ? 'row' : 'column'}
        share={debugged ? (isWide ? 0.55 : 0.42) : 0.56}
      >
        <SourceEditor
          key={`${stage} ${original}`}
          label={`Source of the ${stage} shader`}
          text={text}
          marks={marks}
          folds={folds}
          isFolding={isFolding.value}
          firstShown={line ?? main?.line ?? 1}
          view={view}
          onChange={(to, current) =>
            batch(() => {
              if (to === unchanged.to) edits.undo(unchanged);
              else edits.add({ ...unchanged, to }, `The ${stage} shader of ${name} is changed`);
              if (debugged && current)
                shaderDebugger.change({ at: { line: current, nth: debugged.place.at?.nth ?? 0 } });
            })
          }
          onLine={(clicked, { isGutter, name }) => {
            if (debugged && (isGutter || shaderDebugger.showsPicture.value)) debugged.runTo(clicked, name);
            else if (canDebug && isGutter) shaderDebugger.change({ stage, at: { line: clicked, nth: 0 } });
          }}
        />
        {debugged ? <DebugPane debugged={debugged} /> : <ProgramValues program={program} call={call} />}
      </Split>
    </div>
  );
}
