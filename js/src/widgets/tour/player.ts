/** Advances the tour's rotation, and keeps Python informed of it. */
import { typed } from "../../model/buffers";
import type { Store } from "../../model/store";
import type { Command, Pose, Sent, Traits } from "../../model/wire";
import { uniqueId } from "../../util";
import { ARRIVED, aiming, basisOf, Geodesic } from "./steering";

type Plan = NonNullable<Traits["_plan"]>;
type PoseCommand = Extract<Command, { type: "pose" }>;

/** Rotate a p x p matrix, in place, by an angle in the plane of two unit vectors. */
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

/** The tour's current rotation, moved along Python's planes, towards a guide's best, or by hand. */
export class Player {
  rotation = new Float64Array();
  /** The number of the current plane. A trail is cleared exactly when this or `jumps` changes. */
  leg = 0;
  jumps = -1;
  /** The number of changes to `rotation` so far. */
  moves = 0;
  /** Under a guide, the projection from which it has climbed, if it has. */
  origin: number[] | null = null;
  /** The rotation at the start of the manual move that is under way, if any. */
  private before: Float64Array<ArrayBuffer> | null = null;
  /** With no Python, the manual moves that are in the local undo history. */
  private manualMoves: PoseCommand[] = [];
  private done = 0;
  private reported = 0;
  private known: Traits["_pose_state"];
  private readonly gesture = uniqueId();

  constructor(private readonly store: Store) {}

  get isSteering(): boolean {
    return this.before !== null;
  }

  /** Whether a guided tour has reached its best projection. */
  get isAtBest(): boolean {
    return (this.geodesicToBest()?.length ?? 1) < ARRIVED;
  }

  private get p(): number {
    return Math.sqrt(this.rotation.length);
  }

  /** Adopt Python's pose when it jumps, or when another view has stopped somewhere else. */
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

  /** Move the tour on by a number of steps, which may be fractional. */
  advance(steps: number): void {
    const plan = this.store.state._plan;
    const geodesic = this.geodesicToBest();
    if (geodesic) {
      this.climb(geodesic, steps * (plan?.angle ?? 0));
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

  /** Send the pose to Python. While the tour moves, only one report is pending at a time. */
  report(isMoving: boolean): void {
    const { store } = this;
    if (this.isSteering || this.reported === this.moves) return;
    store.pose = this.storedPose();
    store.isPoseChanged ||= !isMoving;
    const { pending, hasNoPython } = store.connection;
    if (isMoving && pending.some(({ gesture }) => gesture === this.gesture)) return;
    this.reported = this.moves;
    if (hasNoPython) return;
    store.send(this.pose(), this.gesture);
    store.connection.flush();
  }

  /** Return a column's row of the rotation. Its first two entries are its arrow on screen. */
  arrowOf(column: number): Float64Array {
    return this.rotation.subarray(column * this.p, (column + 1) * this.p);
  }

  /**
   * Point a column's arrow at (x, y), using the first `free` coordinates. Each move starts from the
   * rotation at the start of the drag, so that dragging back undoes it.
   */
  aim(column: number, x: number, y: number, free: number): void {
    this.before ??= this.rotation;
    this.rotation = this.before.slice();
    turn(this.rotation, ...aiming([...this.arrowOf(column)], x, y, free));
    this.origin = null;
    this.moves++;
  }

  /** End the manual move, and record it as one step of history. */
  commitSteering(): void {
    if (!this.before) return;
    [this.store.pose, this.store.isPoseChanged] = [this.storedPose(), true];
    this.store.send({ ...this.pose(), before: [...this.before] });
    [this.before, this.reported] = [null, this.moves];
  }

  /** Abandon the manual move, and restore the rotation from before it. */
  cancelSteering(): void {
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

  /** With no Python, apply an undo or a redo of a manual move. */
  private followHistory(): void {
    const manualMoves = this.store.connection.pending.filter(
      (sent): sent is Sent & PoseCommand => sent.type === "pose" && Boolean(sent.before),
    );
    const isUndone = manualMoves.length < this.manualMoves.length;
    const to = isUndone
      ? this.manualMoves[manualMoves.length].before
      : manualMoves.at(-1)?.rotation;
    if (to && manualMoves.length !== this.manualMoves.length) {
      [this.rotation, this.origin] = [Float64Array.from(to), null];
      this.moves++;
    }
    this.manualMoves = manualMoves;
  }

  private geodesicToBest(): Geodesic | null {
    const best = this.store.state._frame.guide?.best;
    if (!best || best.length !== 2 * this.p) return null;
    return new Geodesic(basisOf(this.rotation, this.p), basisOf(best, this.p));
  }

  /** Rotate by at most `radians` along the geodesic to the guide's best projection. */
  private climb(geodesic: Geodesic, radians: number): void {
    if (geodesic.length < ARRIVED) return;
    const { rotation, p } = this;
    this.origin ??= [...rotation].filter((_, at) => at % p < 2);
    for (const each of geodesic.rotations(rotation, radians)) turn(rotation, ...each);
    this.moves++;
  }

  /** Return the current leg's plane and length. With no Python to extend the plan, it repeats. */
  private legOf({ first, steps, planes }: Plan): {
    u: Float64Array;
    v: Float64Array;
    length: number;
  } {
    const { p } = this;
    const index = (((this.leg - first) % steps.length) + steps.length) % steps.length;
    const plane = typed(Float64Array, planes).subarray(2 * p * index);
    return { u: plane.subarray(0, p), v: plane.subarray(p, 2 * p), length: steps[index] };
  }
}
