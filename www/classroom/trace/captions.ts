// The captions of a lesson on a method: for its job, for each step of its trace, and for its result.

import type { Job, Shapes } from '../../../sdk/engine/types';
import { capitalised, counted, percent, rounded } from '../../shared/format';
import { isOnlyNearOptimum } from '../../shared/proof';
import { partCount, placedCount } from '../lesson/counts';
import type { Caption } from '../lesson/notes';
import type { MethodLesson, Trace, TracedStep } from './method';

/** The solver names a part by its id, which here is a plain noun: `Part wedge slides` reads `The wedge slides`. */
function withArticles(text: string, { parts }: Shapes): string {
  const ids = parts.map(({ id }) => id).join('|');
  const named = RegExp(`(\\b[Tt]he (?:external )?)?(?:[Pp]art )?"?\\b(${ids})\\b"?`, 'g');
  const sentence = text.replace(named, (_, article: string | undefined, id: string) => (article ?? 'the ') + id);
  return capitalised(sentence);
}

/** What has been proved about the result. */
function proofOf({ solution, shapes }: Trace, units: string): string {
  const bound = shapes.goal === 'length' && solution.bound;
  if (isOnlyNearOptimum(solution) && bound)
    return `It is proved that no layout is shorter than ${rounded(bound)} ${units}.`;
  if (solution.optimal) return 'It is proved that no layout is better.';
  if (solution.optimal_on_grid)
    return 'It is proved that no layout on these dots is shorter. Between the dots, one may be.';
  const limit = bound ? `, but none is shorter than the lower bound, ${rounded(bound)} ${units}` : '';
  return `This is the best that the run found. A better layout may exist${limit}.`;
}

export function jobCaption(job: Job): Caption {
  const aim =
    job.goal === 'length'
      ? `Cut these ${partCount(job)} parts from as short a piece of roll as possible.`
      : `Cover as much of the sheet as possible with these ${partCount(job)} parts.`;
  const turning = job.parts.some(({ rotations }) => rotations.length > 1) ? 'may be turned' : 'may not be turned';
  return [aim, `Parts ${turning}, and must not overlap. Press Play, or step with the arrow keys.`];
}

export const stepCaption = (lesson: MethodLesson, traced: TracedStep): Caption => [
  withArticles(lesson.reword?.(traced.step.text, traced) ?? traced.step.text, traced.shapes),
  lesson.explain(traced),
];

export function resultCaption({ job, hasWorkers }: MethodLesson, trace: Trace): Caption {
  const { layouts, density } = trace.solution;
  // A solution does not list as unplaced the parts that the goal `value` passes over.
  const leftOver = counted(partCount(job) - placedCount(trace.solution), 'part');
  const sentence =
    job.goal === 'length'
      ? `The result: ${rounded(layouts[0]?.length ?? 0)} ${job.units} of roll, of which the parts cover ${percent(density)}.`
      : `The result: the parts cover ${percent(density)} of the sheet, with ${leftOver} left over.`;
  const truncation = trace.isTruncated ? 'The run went on past these steps. ' : '';
  const workers = hasWorkers ? 'You watched one of several workers, which search side by side. ' : '';
  return [sentence, truncation + workers + proofOf(trace, job.units)];
}
