/** Finds jumps whose target is missing, ambiguous or past the end. */
import { MAX_DIAGNOSTICS_PER_CODE } from '../../../schema/diagnostics/limits.ts';
import { advised, excerpt } from '../../../schema/diagnostics/report.ts';
import type { Jump, Show } from '../../../schema/show/show.ts';
import { nearestWord } from '../../../schema/text/suggest.ts';
import { allSteps, jumpTarget, slideOf } from '../../timeline/steps/steps.ts';
import type { Step } from '../../timeline/steps/when.ts';
import { counted } from '../util/problems.ts';
import type { PositionedProblem } from './finding.ts';
import type { SourceIndex } from './source-index.ts';
import { exitFinder } from './steps.ts';

const MAX_NAMES_LISTED = 8;

export function checkJumps(show: Show, sourceIndex: SourceIndex): PositionedProblem[] {
  const exitsOf = exitFinder(show);
  const faults = new Map<Jump, PositionedProblem>();
  for (const step of allSteps(show)) {
    for (const jump of exitsOf(step).jumps) {
      const fault = faults.get(jump) ?? faultOf(show, step, jump, sourceIndex);
      if (fault) faults.set(jump, fault);
    }
    if (faults.size > MAX_DIAGNOSTICS_PER_CODE) break;
  }
  return [...faults.values()];
}

function faultOf(show: Show, from: Step, jump: Jump, sourceIndex: SourceIndex): PositionedProblem | null {
  const { slideName, layerName, at } = jump;
  const unknown = (
    what: string,
    name: string,
    message: string,
    known: readonly { name: string | null }[],
  ): PositionedProblem => {
    const names = [...new Set(known.flatMap((each) => each.name ?? []))];
    const advice =
      names.length > 0 && names.length <= MAX_NAMES_LISTED
        ? `The names are ${names.map((each) => `"${excerpt(each)}"`).join(', ')}.`
        : `Give the ${what} that is meant ${what}_name="${excerpt(name)}".`;
    const position = sourceIndex.valueAt(at, `${what}_name`);
    return {
      code: `unknown-${what}-name`,
      severity: 'error',
      message,
      ...advised(advice, nearestWord(name, names)),
      ...position,
    };
  };
  const pastEnd = (what: 'slide' | 'layer', owner: string, count: number): PositionedProblem => ({
    code: 'jump-past-end',
    severity: 'warning',
    message: `${owner} has ${counted(count, what)}, so ${what}="${jump[what]}" goes to the last`,
    advice: `A jump counts from 0. A ${what}_name stays right when ${what}s are moved.`,
    ...sourceIndex.valueAt(at, what),
  });

  const named = slideName === null ? [] : show.slides.filter(({ name }) => name === slideName);
  if (slideName !== null && named.length === 0) {
    return unknown('slide', slideName, `No slide is named "${excerpt(slideName)}"`, show.slides);
  }
  const target = jumpTarget(show, from, { ...jump, layerName: null }) ?? from;
  const { layers } = slideOf(show, target);
  if (layerName !== null && !layers.some(({ name }) => name === layerName)) {
    return unknown('layer', layerName, `Slide ${target.slide + 1} has no layer named "${excerpt(layerName)}"`, layers);
  }
  if (named.length > 1) {
    return {
      code: 'repeated-slide-name',
      severity: 'warning',
      message: `${named.length} slides are named "${excerpt(slideName ?? '')}"; this goes to the one on line ${named[0]?.at.line}`,
      advice: 'Give each a name of its own.',
      ...sourceIndex.valueAt(at, 'slide_name'),
    };
  }
  if (jump.relative) return null;
  if (slideName === null && jump.slide >= show.slides.length) return pastEnd('slide', 'The show', show.slides.length);
  const isPastLayers = layerName === null && jump.layer >= layers.length;
  return isPastLayers ? pastEnd('layer', `Slide ${target.slide + 1}`, layers.length) : null;
}
