import { prefersStill } from "../../dom/elements";
import { mix } from "../../util";

const MILLISECONDS = 420;

interface Path {
  from: number;
  to: number;
  start: number;
}

/** Eases each axis to its place. */
export class Transition {
  private paths = new Map<string, Path>();
  isMoving = false;

  /** The x's for this frame. Those in `held` go to their targets at once. */
  step(names: string[], targets: number[], held: (name: string) => boolean): number[] {
    const now = performance.now();
    const at = ({ from, to, start }: Path): number =>
      mix(from, to, 1 - (1 - Math.min(1, (now - start) / MILLISECONDS)) ** 3);
    const isStill = prefersStill();
    const paths = names.map((name, i): Path => {
      const [path, to] = [this.paths.get(name), targets[i]];
      if (!path || isStill || held(name)) return { from: to, to, start: now };
      return path.to === to ? path : { from: at(path), to, start: now };
    });
    this.paths = new Map(names.map((name, i) => [name, paths[i]]));
    this.isMoving = paths.some(({ from, to, start }) => from !== to && now - start < MILLISECONDS);
    return paths.map(at);
  }
}
