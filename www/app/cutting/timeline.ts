// Where the tool is at each moment of a cut plan.

import type { CutChain, CutMove, CutPlan } from '../../../sdk/engine/types';
import { clamp, sum } from '../../shared/math';
import type { Point } from '../../shared/placement';

/** A flatter arc is drawn as a line, since a canvas loses the digits of so far a centre. */
const LEAST_BULGE = 1e-4;

export interface Step extends CutMove {
  from: Point;
}

export interface Moment {
  /** How many chains are finished. */
  done: number;
  tool: Point;
  /** What is cut of the next chain. Absent while the tool travels to it. */
  steps?: Step[];
}

const endOf = ({ start, moves }: CutChain): Point => moves.at(-1)?.to ?? start;

export const stepsOf = ({ start, moves }: CutChain): Step[] =>
  moves.map((move, index) => ({ ...move, from: moves[index - 1]?.to ?? start }));

export function arcOf({ from: [x, y], to, bulge }: Step) {
  if (Math.abs(bulge) < LEAST_BULGE) return undefined;
  const [along, across, reach] = [to[0] - x, to[1] - y, (1 - bulge ** 2) / (4 * bulge)];
  const [centreX, centreY] = [x + along / 2 - across * reach, y + across / 2 + along * reach];
  const [radius, angle] = [Math.hypot(x - centreX, y - centreY), Math.atan2(y - centreY, x - centreX)];
  return { centreX, centreY, radius, angle, sweep: 4 * Math.atan(bulge) };
}

const between = (from: Point, to: Point, share: number): Point => [
  from[0] + (to[0] - from[0]) * share,
  from[1] + (to[1] - from[1]) * share,
];

function lengthOf(step: Step): number {
  const arc = arcOf(step);
  return arc ? arc.radius * Math.abs(arc.sweep) : Math.hypot(step.to[0] - step.from[0], step.to[1] - step.from[1]);
}

function shortened(step: Step, share: number): Step {
  const arc = arcOf(step);
  if (!arc) return { ...step, to: between(step.from, step.to, share) };
  const angle = arc.angle + arc.sweep * share;
  const to: Point = [arc.centreX + arc.radius * Math.cos(angle), arc.centreY + arc.radius * Math.sin(angle)];
  return { ...step, to, bulge: Math.tan((arc.sweep * share) / 4) };
}

/** A chain's time, with its pierce and all its passes, is spread evenly along it. */
function firstShare(steps: Step[], share: number): Step[] {
  const taken: Step[] = [];
  let left = share * sum(steps.map(lengthOf));
  for (const step of steps) {
    const length = lengthOf(step);
    if (length > left) return [...taken, shortened(step, left / length)];
    taken.push(step);
    left -= length;
  }
  return taken;
}

export class Timeline {
  /** When each chain is finished. */
  readonly ends: number[];
  /** The positions of the placements, in the order in which they come free. */
  readonly turns: number[];

  constructor(readonly plan: CutPlan) {
    let seconds = 0;
    this.ends = plan.chains.map((chain) => (seconds += chain.travel_seconds + chain.seconds));
    const outlines = plan.chains.filter(({ operation }) => operation === 'outline');
    this.turns = [...new Set(outlines.flatMap(({ moves }) => moves.flatMap(({ placement }) => placement ?? [])))];
  }

  get seconds(): number {
    return this.ends.at(-1) ?? 0;
  }

  /** Where the travel to the chain at this position begins. */
  before(index: number): Point {
    const chain = this.plan.chains[index - 1];
    return chain ? endOf(chain) : this.plan.home;
  }

  doneAt(seconds: number): number {
    const done = this.ends.findIndex((end) => end > seconds);
    return done < 0 ? this.ends.length : done;
  }

  at(seconds: number): Moment {
    const done = this.doneAt(seconds);
    const [chain, spent] = [this.plan.chains[done], seconds - (this.ends[done - 1] ?? 0)];
    if (!chain) return { done, tool: this.before(done) };
    if (spent < chain.travel_seconds)
      return { done, tool: between(this.before(done), chain.start, spent / chain.travel_seconds) };
    const steps = firstShare(stepsOf(chain), clamp((spent - chain.travel_seconds) / chain.seconds, 0, 1));
    return { done, tool: steps.at(-1)?.to ?? chain.start, steps };
  }
}

/** Such as `4:05` or `1:02:30`. */
export function clockTime(seconds: number): string {
  const whole = Math.round(seconds);
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  const padded = (value: number) => String(value).padStart(2, '0');
  return `${hours > 0 ? `${hours}:${padded(minutes)}` : minutes}:${padded(whole % 60)}`;
}
