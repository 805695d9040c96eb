// A question on a drawing in the page's words.

import type { TemplateResult } from 'lit';

import type { Choice, DrawingPreview, Question } from '../../../sdk/engine/types';
import { capitalised, counted } from '../../shared/format';
import { questionCard } from '../../shared/question';
import type { Ruler } from '../ui/lengths';

/** `ruler` is from millimetres. */
export function askedQuestion(
  question: Question,
  preview: DrawingPreview | undefined,
  ruler: Ruler,
  onAnswer: (choice: Choice) => unknown,
): TemplateResult {
  const detail = ({ picture }: Choice, isInUse: boolean) => {
    // The answers to a question on the unit are sizes themselves.
    const size =
      picture?.count && question.kind !== 'unit'
        ? `${picture.count > 1 ? 'up to ' : ''}${ruler.size(...picture.largest)}`
        : undefined;
    const facts = [picture && counted(picture.count, 'part'), size].filter(Boolean).join(', ');
    return [facts, isInUse && 'as read now'].filter(Boolean).join(' · ');
  };
  const label = ({ label }: Choice) => capitalised(label);
  return questionCard({ question, preview, message: capitalised(question.message), label, detail, onAnswer });
}
