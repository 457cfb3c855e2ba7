import { typed } from "../model/buffers";
import type { Store } from "../model/store";
import type { Traits } from "../model/wire";
import { uniqueId } from "../util";

type Plan = NonNullable<Traits["_plan"]>;

/** Turns a p x p matrix, in place, by an angle in the plane of two unit vectors. */
export function turn(
  rotation: Float64Array,
  u: Float64Array,
  v: Float64Array,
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

/** Follows Python's plan of planes, and now and then tells Python how far it has come. */
export class Player {
  rotation = new Float64Array();
  /** The plane's number; with `jumps`, it changes exactly when a trail must be cleared. */
  leg = 0;
  jumps = -1;
  /** Counts changes of `rotation`. */
  moves = 0;
  private done = 0;
  private reported = 0;
  private known: Traits["_pose_state"];
  private readonly gesture = uniqueId();

  constructor(private readonly store: Store) {}

  /** Takes Python's pose when it jumps, or when another view has stopped somewhere else. */
  follow(): void {
    const { _pose_state: pose, playing } = this.store.state;
    const isOthers = pose !== this.known && !playing && pose?.view !== this.store.connection.id;
    this.known = pose;
    if (!pose || (pose.jumps === this.jumps && !isOthers)) return;
    this.rotation = typed(Float64Array, pose.rotation).slice();
    [this.leg, this.done, this.jumps] = [pose.leg, pose.done, pose.jumps];
    this.reported = ++this.moves;
  }

  advance(steps: number): void {
    const plan = this.store.state._plan;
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

  report(): void {
    const { store, leg, done, jumps } = this;
    if (store.isOffline || this.reported === this.moves) return;
    this.reported = this.moves;
    store.send({ type: "pose", rotation: [...this.rotation], leg, done, jumps }, this.gesture);
    store.connection.flush();
  }

  /** With no Python to extend the plan, its planes are used again, from wherever the tour is. */
  private legOf({ first, steps, planes }: Plan): {
    u: Float64Array;
    v: Float64Array;
    length: number;
  } {
    const p = Math.sqrt(this.rotation.length);
    const place = (((this.leg - first) % steps.length) + steps.length) % steps.length;
    const plane = typed(Float64Array, planes).subarray(2 * p * place);
    return { u: plane.subarray(0, p), v: plane.subarray(p, 2 * p), length: steps[place] };
  }
}
