/** What the validator would do at a tag, where that needs no look at a text or a value. The reader repeats it unaided. */
import type { Declaration } from '../automata/declaration.js';
import { cached } from '../base/memo.js';
import type { Forecast, Outlook } from '../xml/builder.js';
import { AS_LAYOUT, AS_TEXT, GAP_SPACE, GAP_SPELLED, GAP_TEXT, UNRULED } from '../xml/rows.js';
import type { Tag } from '../xml/tag.js';
import type { Frame, Position } from './steps.js';

type Forbids = Declaration['forbids'];

export const mayBeText = (position: Position, gap: number): boolean =>
  position.takesText && (gap & (GAP_SPACE | GAP_TEXT)) !== 0;

/** Whether a gap that may be text is so whatever it says, and whatever follows. */
export const isPlainText = (position: Position, gap: number): boolean =>
  !position.readsText && ((gap & GAP_TEXT) !== 0 || position.afterAnyText() === position);

export function isLayout(gap: number, forbids: Forbids): boolean {
  const refused =
    forbids === 'spelled-space' ? GAP_SPELLED : forbids === 'whitespace' ? GAP_SPACE : forbids === 'layout' ? ~0 : 0;
  return (gap & (GAP_TEXT | refused)) === 0;
}

export interface FrameForecast extends Forecast {
  readonly frame: Frame;
  readonly after: PositionOutlook;
}

const outlooks = new WeakMap<Position, Map<Forbids, PositionOutlook>>();

export class PositionOutlook implements Outlook {
  private constructor(
    readonly position: Position,
    private readonly forbids: Forbids,
    private readonly qualified: boolean,
  ) {}

  static of(position: Position, forbids: Forbids, qualified: boolean): PositionOutlook {
    const known = outlooks.get(position)?.get(forbids);
    if (known) return known;
    const outlook = new PositionOutlook(position, forbids, qualified);
    cached(outlooks, position, () => new Map()).set(forbids, outlook);
    return outlook;
  }

  open(tag: Tag, gap: number): FrameForecast | undefined {
    const { forbids, qualified } = this;
    const crossed = this.cross(gap);
    const step = crossed?.position.step(tag, qualified);
    const frame = step?.checks.length === 0 ? step.only : undefined;
    if (!crossed || !frame?.after || frame.after.counts || frame.xsd || frame.fallback !== undefined) return undefined;
    const inner = PositionOutlook.of(frame.inner, frame.forbids, qualified);
    return {
      ruling: crossed.ruling,
      tag: frame.tags[0],
      inner,
      after: PositionOutlook.of(frame.after, forbids, qualified),
      frame,
    };
  }

  close(gap: number): number | undefined {
    if (this.forbids === 'blank') return undefined;
    const crossed = this.cross(gap);
    return crossed?.position.mayEnd ? crossed.ruling : undefined;
  }

  private cross(gap: number): { position: Position; ruling: number } | undefined {
    const { position } = this;
    if (position.free) return { position, ruling: UNRULED };
    if (!mayBeText(position, gap)) return isLayout(gap, this.forbids) ? { position, ruling: AS_LAYOUT } : undefined;
    return isPlainText(position, gap) ? { position: position.afterAnyText(), ruling: AS_TEXT } : undefined;
  }
}
