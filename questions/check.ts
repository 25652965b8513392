import { type Command, InvalidArgumentError } from 'commander';
import { RULE_SEVERITIES } from '../analysis/checks/all-rules.ts';
import type { Finding, Severity } from '../analysis/checks/model/findings.ts';
import { SEVERITIES } from '../analysis/checks/run-checks.ts';
import type { Capture } from '../core/format/capture.ts';
import { grouped, plural } from '../core/text/numbers.ts';
import type { BrowserOptions } from '../node/browser/launch.ts';
import { readCapture } from '../node/cli/read-capture.ts';
import { printJson, printLines } from '../node/output/terminal.ts';
import * as ask from '../node/questions/replay.ts';
import { ruleNames } from './choosing/rules.ts';
import { addCommand, type JsonOption, softwareOption } from './definition/kinds.ts';
import { callLine } from './formatting/call-line.ts';

type Options = JsonOption & BrowserOptions & { failOn?: Severity; ignore?: string[] };

const MOST_SHOWN_OF_A_RULE = 10;

function severityNamed(text: string): Severity {
  const word = text.trim().toLowerCase().replace(/s$/, '');
  const severity = SEVERITIES.find((each) => each === word || (each === 'warning' && word === 'warn'));
  if (!severity) throw new InvalidArgumentError('It has to be error, warning or advice.');
  return severity;
}

function summaryOf(capture: Capture, findings: Finding[], ignored: number): string {
  const [errors, warnings, advice] = SEVERITIES.map(
    (each) => findings.filter(({ severity }) => severity === each).length,
  );
  const found =
    findings.length === 0
      ? 'No findings'
      : `${plural(errors, 'error')}, ${plural(warnings, 'warning')} and ${plural(advice, 'piece')} of advice`;
  return `${found} in ${plural(capture.callCount, 'call')}${ignored > 0 ? `; ${grouped(ignored)} ignored` : ''}.`;
}

function* findingLines(capture: Capture, findings: Finding[]): Generator<string> {
  const counts = new Map<string, number>();
  for (const { rule, severity, message, call, cause, calls } of findings) {
    const count = (counts.get(rule) ?? 0) + 1;
    counts.set(rule, count);
    if (count > MOST_SHOWN_OF_A_RULE) continue;
    yield `${severity} ${rule}${calls.length > 1 ? ` (${grouped(calls.length)} times)` : ''}`;
    yield `  ${message}`;
    yield callLine(capture, 'call', call);
    if (cause !== undefined && cause !== call) yield callLine(capture, 'cause', cause);
    yield '';
  }
  for (const [rule, count] of counts) {
    if (count > MOST_SHOWN_OF_A_RULE)
      yield `${rule} has ${grouped(count - MOST_SHOWN_OF_A_RULE)} more; --json lists them all.`;
  }
}

async function check(path: string, options: Options): Promise<void> {
  const { failOn = 'error' } = options;
  const opened = await readCapture(path, options);
  const { capture } = opened;
  const { findings, ignored } = await ask.check(opened, options.ignore);
  if (findings.some(({ severity }) => SEVERITIES.indexOf(severity) <= SEVERITIES.indexOf(failOn))) process.exitCode = 1;
  if (options.json) return printJson({ findings, ignored });
  await printLines([...findingLines(capture, findings), summaryOf(capture, findings, ignored)]);
}

function rulesHelp(): string {
  const sections = SEVERITIES.map((severity) => {
    const ids = [...RULE_SEVERITIES].flatMap(([id, each]) => (each === severity ? id : []));
    return `\nRules that give ${severity === 'advice' ? severity : `${severity}s`}:\n${ids
      .sort()
      .join(', ')
      .replace(/(.{1,76})(?: |$)/g, '  $1\n')}`;
  });
  return sections.join('').trimEnd();
}

export function addCheck(program: Command): void {
  addCommand(program, 'check', 'List the mistakes and the waste in a capture, each with the call to change')
    .argument('<file>', 'a capture')
    .option(
      '--fail-on <severity>',
      'exit with 1 on this or worse: error, warning or advice (default: error)',
      severityNamed,
    )
    .option('--ignore <rule>', 'leave a rule out; repeat this, or put commas between rules', ruleNames)
    .addOption(softwareOption())
    .addHelpText('after', rulesHelp)
    .action(check);
}
