import { argument } from '../../../core/api/arguments.ts';
import { cached } from '../../../core/collections/cached.ts';
import type { Link, ProgramObject } from '../../../core/state/model/objects.ts';
import { plural } from '../../../core/text/numbers.ts';
import { Settling } from '../../frames/settling.ts';
import { sourceOf } from '../../shaders/sources.ts';
import { drawnText, objectKeyOf } from '../../subjects/subjects.ts';
import { advice, type Report } from '../model/rule.ts';
import { code, type Step } from '../model/step.ts';

const MOST_LINES = 3;

export const assumedLocation = advice('assumed-location', () => {
  const asked = new Set<string>();
  const reports = new Map<number, Report & { names: string[] }>();
  return {
    each({ name, record }) {
      if (name === 'getAttribLocation') asked.add(`${argument(record, 'program')} ${argument(record, 'name')}`);
      return undefined;
    },
    draw({ setup, arrays, link }, step) {
      // What the page asked before the capture is not known.
      if (!link || link.at < 0 || reports.has(setup.program.value)) return undefined;
      const names = [
        ...new Set(arrays.flatMap(({ input }) => (input.locationFrom?.value === 'linker' ? input.variable : []))),
      ];
      if ((link.report?.attributes.filter(({ location }) => location >= 0).length ?? 0) < 2) return undefined;
      const places = names.map(
        (name) => `${code(name)} at ${arrays.find(({ input }) => input.variable === name)?.location}`,
      );
      reports.set(setup.program.value, {
        names,
        message: `Inputs may get one another's data, on this machine or on another: the linker chose the locations of ${step.nameOf(setup.program.value)} (${places.join(', ')}), and the page never asks for them. Use \`getAttribLocation\`, \`bindAttribLocation\` before the link, or \`layout(location = …)\`.`,
        call: step.call,
        cause: link.at,
      });
      return undefined;
    },
    end: () =>
      [...reports].flatMap(([program, report]) =>
        report.names.some((name) => !asked.has(`${program} ${name}`)) ? report : [],
      ),
  };
});

const linesOf = (link: Link): Set<string> =>
  new Set(
    (['vertex', 'fragment'] as const).flatMap((stage) =>
      sourceOf(link, stage)
        .split(/\r\n?|\n/)
        .map((line) => line.trim()),
    ),
  );

/** How a link differs from the likest of some earlier ones. */
function differenceFrom(link: Link, earlier: Link[]): string {
  const own = linesOf(link);
  const differences = earlier.map((other) => {
    const lines = linesOf(other);
    return { added: [...own].filter((line) => !lines.has(line)), gone: [...lines].filter((line) => !own.has(line)) };
  });
  const [least] = differences.sort((a, b) => a.added.length + a.gone.length - b.added.length - b.gone.length);
  if (!least || least.added.length > own.size / 2) return '';
  const listed = (lines: string[]): string =>
    lines
      .slice(0, MOST_LINES)
      .map((line) => code(line.slice(0, 80)))
      .join(', ') + (lines.length > MOST_LINES ? ` and ${plural(lines.length - MOST_LINES, 'more line')}` : '');
  const parts = [
    least.added.length > 0 && `has ${listed(least.added)}`,
    least.gone.length > 0 && `lacks ${listed(least.gone)}`,
  ].filter(Boolean);
  return parts.length > 0
    ? ` Beside its last variant, it ${parts.join(', and ')}.`
    : ' An earlier program had the very same source.';
}

const linksOf = ({ objects, state }: Step): Link[] =>
  [...objects.values()].flatMap((object) => (object.kind === 'program' && object.owner === state && object.link) || []);

export const compileInFrame = advice('compile-in-frame', () => {
  const settling = new Settling();
  /** By program: the links before its late one, and the first draw that uses it. */
  const late = new Map<ProgramObject, { call: number; frame: number; earlier: Link[]; draw?: number; before?: Link }>();
  const lastLinks = new Map<string, Link>();
  return {
    each(step) {
      const { name, call, record } = step;
      if (name !== 'linkProgram') return undefined;
      const earlier = late.size < 100 ? linksOf(step) : [];
      const isLate = settling.linked(earlier.some(({ at }) => at < 0));
      const [program] = step.objectArguments();
      if (isLate && program?.kind === 'program' && late.size < 100)
        cached(late, program, () => ({ call, frame: record.frame, earlier }));
      return undefined;
    },
    draw({ link }, { state, call, capture, record }) {
      const [own, key] = [state.program.value && late.get(state.program.value), objectKeyOf(capture, call)];
      settling.drew(record.frame);
      if (own && own.draw === undefined) Object.assign(own, { draw: call, before: lastLinks.get(key ?? '') });
      if (key && link) lastLinks.set(key, link);
      return undefined;
    },
    *end(step) {
      for (const [program, { call, frame, earlier, draw, before }] of late) {
        const whose = draw !== undefined && drawnText(step.capture, draw);
        const difference = program.link ? differenceFrom(program.link, before ? [before] : earlier.slice(-50)) : '';
        yield {
          message: `Frame ${frame} may stutter: ${step.nameOf(program)}${whose ? `, for ${whose},` : ''} is compiled there, after the page had settled.${difference} Compile each variant while the page loads, or keep what chooses it the same.`,
          call: draw ?? call,
          cause: call,
        };
      }
    },
  };
});
