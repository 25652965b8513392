import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import type { Finding, Severity } from '../../../analysis/checks/model/findings.ts';
import { grouped, plural } from '../../../core/text/numbers.ts';
import type { Session } from '../../model/session.ts';
import { usePanel, useSession } from '../../ui/contexts.ts';
import { Button, ToolButton } from '../../ui/controls.tsx';
import { DrawName } from '../../ui/draw-name.tsx';
import { Icon, type IconName } from '../../ui/icon.tsx';
import { Empty } from '../../ui/messages.tsx';
import { Prose } from '../../ui/prose.tsx';
import { CallLink, Link } from '../../ui/tokens.tsx';
import { useKept } from '../../ui/use-kept.ts';
import { MachineLacks } from '../summary/machine-lacks.tsx';
import { ExplanationCard } from './explanation-card.tsx';
import { WhyButton } from './why-button.tsx';

const ICONS: Record<Severity, IconName> = { error: 'error', warning: 'warning', advice: 'info' };
const TITLES: Record<Severity, string> = { error: 'Errors', warning: 'Warnings', advice: 'Advice' };
const PAGE = 20;

const countText = (count: number, severity: Severity): string =>
  severity === 'advice' ? `${grouped(count)} advice` : plural(count, severity);

function FindingItem({ finding: { message, call, calls, cause, bytes } }: { finding: Finding }): VNode {
  const { navigation } = useSession();
  const next = calls.find((each) => each > navigation.call.value) ?? call;
  return (
    <li>
      <Prose text={message} />
      <span class="finding-links">
        <span>
          at <CallLink call={call} />
          <DrawName call={call} lead=", " />
        </span>
        {calls.length > 1 && (
          <Link to={{ call: next }} hint="Go to the next one">
            and {grouped(calls.length - 1)} more
          </Link>
        )}
        {cause !== undefined && cause !== call && (
          <span>
            change <CallLink call={cause} />
          </span>
        )}
        {bytes && (
          <span>
            see <Link to={{ call, view: 'buffer', bytes }}>byte {grouped(bytes.offset)}</Link>
          </span>
        )}
      </span>
    </li>
  );
}

function RuleGroup({ findings }: { findings: Finding[] }): VNode {
  const [{ rule, severity }] = findings;
  const shown = useSignal(PAGE);
  const times = findings.reduce((sum, { calls }) => sum + calls.length, 0);
  return (
    <details class="rule-group" open={severity !== 'advice'}>
      <summary>
        <Icon name={ICONS[severity]} />
        <b>{rule}</b>
        <span class="token-note">{plural(times, 'call')}</span>
      </summary>
      <ul>
        {findings.slice(0, shown.value).map((finding, n) => (
          <FindingItem key={n} finding={finding} />
        ))}
      </ul>
      {findings.length > shown.value && (
        <Button
          onClick={() => {
            shown.value *= 3;
          }}
        >
          Show more of {grouped(findings.length)}
        </Button>
      )}
    </details>
  );
}

export function ProblemsView(): VNode {
  const { problems, inspector } = useSession();
  const hidden = useKept<Severity[]>('hidden severities', []);
  const findings = problems.findings.value;
  const explained = problems.explained.value;
  const draw = inspector.ask.value?.call;
  const groups = new Map<string, Finding[]>();
  for (const finding of findings?.filter(({ severity }) => !hidden.value.includes(severity)) ?? []) {
    groups
      .set(finding.rule, groups.get(finding.rule) ?? [])
      .get(finding.rule)
      ?.push(finding);
  }
  return (
    <div class="view">
      <div class="bar plain wrapping">
        {(Object.keys(ICONS) as Severity[]).map((severity) => (
          <ToolButton
            key={severity}
            label={findings ? countText(problems.count(severity), severity) : TITLES[severity]}
            hint="Show or hide these"
            icon={ICONS[severity]}
            pressed={!hidden.value.includes(severity)}
            onClick={() => {
              hidden.value = hidden.value.includes(severity)
                ? hidden.value.filter((each) => each !== severity)
                : [...hidden.value, severity];
            }}
          />
        ))}
        <span class="subject" />
        {draw !== undefined && draw !== explained && <WhyButton call={draw} />}
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and may hold no link. */}
      <section class="problems" aria-label="Problems" tabIndex={0} aria-busy={!findings && !problems.failure.value}>
        <MachineLacks />
        {explained !== undefined && <ExplanationCard call={explained} />}
        {[...groups].map(([rule, ofRule]) => (
          <RuleGroup key={rule} findings={ofRule} />
        ))}
        {problems.failure.value ? (
          <Empty title="The checks could not run">{problems.failure.value}</Empty>
        ) : !findings ? (
          <Empty title="Checking the calls…" />
        ) : findings.length > 0 && groups.size === 0 ? (
          <Empty title={`${plural(findings.length, 'problem')} hidden`}>Press the counts above to show them.</Empty>
        ) : (
          findings.length === 0 &&
          explained === undefined && (
            <Empty title="No problem found">If a draw is missing from the picture, select it and ask why.</Empty>
          )
        )}
      </section>
    </div>
  );
}

/** In the toolbar, when there are errors or warnings. */
export function ProblemCounts({ session: { problems, navigation } }: { session: Session }): VNode | null {
  const { prefersLive } = usePanel();
  const severities = (['error', 'warning'] as const).filter((severity) => problems.count(severity) > 0);
  if (severities.length === 0) return null;
  const label = severities.map((severity) => plural(problems.count(severity), severity)).join(', ');
  return (
    <button
      type="button"
      class="tool-button"
      aria-label={`Problems: ${label}`}
      title={label}
      onClick={() => {
        prefersLive.value = false;
        navigation.follow({ view: 'problems' });
      }}
    >
      {severities.flatMap((severity) => [
        <Icon key={severity} name={severity} />,
        <span key={`${severity}s`}>{problems.count(severity)}</span>,
      ])}
    </button>
  );
}
