import { typed } from "../../model/buffers";
import type { Store } from "../../model/store";
import type { Command, Pose, Sent, Traits } from "../../model/wire";
import { uniqueId } from "../../util";
import { ARRIVED, aiming, basisOf, Geodesic } from "./steering";

type Plan = NonNullable<Traits["_plan"]>;
type PoseCommand = Extract<Command, { type: "pose" }>;

/** Turns a p x p matrix, in place, by an angle in the plane of two unit vectors. */
export function turn(
  rotation: Float64Array,
  u: ArrayLike<number>,
  v: ArrayLike<number>,
  angle: number,
): void {
  const p = u.length;
  const [shrink, sine] = [Math.cos(angle) - 1, Math.sin(angle)];
  for (let at = 0; at < p * p; at += p) {
    let [a, b] = [0, 0];
    for (let j = 0; j < p; j++) {
      a += rotation[at + j] * u[j];
      b += rotation[at + j] * v[j];
    }
    for (let j = 0; j < p; j++) {
      rotation[at + j] += (shrink * a + sine * b) * u[j] + (shrink * b - sine * a) * v[j];
    }
  }
}

/** Follows Python's planes or its guide, and now and then tells Python how far it has come. */
export class Player {
  rotation = new Float64Array();
  /** The plane's number; with `jumps`, it changes exactly when a trail must be cleared. */
  leg = 0;
  jumps = -1;
  /** Counts changes of `rotation`. */
  moves = 0;
  /** Under a guide, the projection from which it has climbed, if it has. */
  origin: number[] | null = null;
  /** Where the turn by hand that is under way began. */
  private before: Float64Array<ArrayBuffer> | null = null;
  /** With no Python, the turns by hand that stand in the page's own history. */
  private turns: PoseCommand[] = [];
  private done = 0;
  private reported = 0;
  private known: Traits["_pose_state"];
  private readonly gesture = uniqueId();

  constructor(private readonly store: Store) {}

  get isInHand(): boolean {
    return this.before !== null;
  }

  get isAtBest(): boolean {
    return (this.wayToBest()?.length ?? 1) < ARRIVED;
  }

  private get p(): number {
    return Math.sqrt(this.rotation.length);
  }

  /** Takes Python's pose when it jumps, or when another view has stopped somewhere else. */
  follow(): void {
    const { _pose_state: pose, playing } = this.store.state;
    const isOthers = pose !== this.known && !playing && pose?.view !== this.store.connection.id;
    this.known = pose;
    if (this.store.connection.hasNoPython) this.followHistory();
    if (!pose || (pose.jumps === this.jumps && !isOthers)) return;
    this.rotation = typed(Float64Array, pose.rotation).slice();
    [this.leg, this.done, this.jumps] = [pose.leg, pose.done, pose.jumps];
    [this.origin, this.before] = [pose.origin, null];
    this.reported = ++this.moves;
    this.store.pose = this.storedPose();
  }

  advance(steps: number): void {
    const plan = this.store.state._plan;
    const way = this.wayToBest();
    if (way) {
      this.climb(way, steps * (plan?.angle ?? 0));
      return;
    }
    for (let left = steps; plan && left > 0; ) {
      const { u, v, length } = this.legOf(plan);
      if (this.done >= length) {
        [this.leg, this.done] = [this.leg + 1, 0];
        continue;
      }
      const taken = Math.min(left, length - this.done);
      turn(this.rotation, u, v, taken * plan.angle);
      [left, this.done] = [left - taken, taken < left ? length : this.done + taken];
      this.moves++;
    }
  }

  /** While the tour moves on, one report at a time is enough for a busy kernel. */
  report(isMoving: boolean): void {
    const { store } = this;
    if (this.isInHand || this.reported === this.moves) return;
    store.pose = this.storedPose();
    store.hasTurned ||= !isMoving;
    const { pending, hasNoPython } = store.connection;
    if (isMoving && pending.some(({ gesture }) => gesture === this.gesture)) return;
    this.reported = this.moves;
    if (hasNoPython) return;
    store.send(this.pose(), this.gesture);
    store.connection.flush();
  }

  arrowOf(column: number): Float64Array {
    return this.rotation.subarray(column * this.p, (column + 1) * this.p);
  }

  /** Each move turns from where the hand took hold, so that going back takes the turn back. */
  aim(column: number, x: number, y: number, free: number): void {
    this.before ??= this.rotation;
    this.rotation = this.before.slice();
    turn(this.rotation, ...aiming([...this.arrowOf(column)], x, y, free));
    this.origin = null;
    this.moves++;
  }

  /** Makes the turn by hand one step of history. */
  letGo(): void {
    if (!this.before) return;
    [this.store.pose, this.store.hasTurned] = [this.storedPose(), true];
    this.store.send({ ...this.pose(), before: [...this.before] });
    [this.before, this.reported] = [null, this.moves];
  }

  putBack(): void {
    [this.rotation, this.before] = [this.before ?? this.rotation, null];
    this.moves++;
  }

  private pose(): PoseCommand {
    const { leg, done, jumps, origin } = this;
    return { type: "pose", rotation: [...this.rotation], leg, done, jumps, origin };
  }

  private storedPose(): Pose {
    const { p, leg, done, origin } = this;
    const asRows = (flat: number[], width: number): number[][] =>
      Array.from({ length: p }, (_, row) => flat.slice(row * width, (row + 1) * width));
    const rotation = asRows([...this.rotation], p);
    return { rotation, leg, done, ...(origin && { origin: asRows(origin, 2) }) };
  }

  private followHistory(): void {
    const turns = this.store.connection.pending.filter(
      (sent): sent is Sent & PoseCommand => sent.type === "pose" && Boolean(sent.before),
    );
    const isUndone = turns.length < this.turns.length;
    const to = isUndone ? this.turns[turns.length].before : turns.at(-1)?.rotation;
    if (to && turns.length !== this.turns.length) {
      [this.rotation, this.origin] = [Float64Array.from(to), null];
      this.moves++;
    }
    this.turns = turns;
  }

  private wayToBest(): Geodesic | null {
    const best = this.store.state._frame.guide?.best;
    if (!best || best.length !== 2 * this.p) return null;
    return new Geodesic(basisOf(this.rotation, this.p), basisOf(best, this.p));
  }

  private climb(way: Geodesic, radians: number): void {
    if (way.length < ARRIVED) return;
    const { rotation, p } = this;
    this.origin ??= [...rotation].filter((_, at) => at % p < 2);
    for (const each of way.turns(rotation, radians)) turn(rotation, ...each);
    this.moves++;
  }

  /** With no Python to extend the plan, its planes are used again, from wherever the tour is. */
  private legOf({ first, steps, planes }: Plan): {
    u: Float64Array;
    v: Float64Array;
    length: number;
  } {
    const { p } = this;
    const place = (((this.leg - first) % steps.length) + steps.length) % steps.length;
    const plane = typed(Float64Array, planes).subarray(2 * p * place);
    return { u: plane.subarray(0, p), v: plane.subarray(p, 2 * p), length: steps[place] };
  }
}
