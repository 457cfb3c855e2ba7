/** Animates axes to their new positions. */
import { prefersReducedMotion } from "../../dom/elements";
import { mix } from "../../util";

const MILLISECONDS = 420;

interface Tween {
  from: number;
  to: number;
  start: number;
}

/** Eases each axis's x to its target, with a cubic ease-out. */
export class Transition {
  private tweens = new Map<string, Tween>();
  isMoving = false;

  /** Return each axis's x for this frame. Those for which `skipsEasing` is true jump at once. */
  step(names: string[], targets: number[], skipsEasing: (name: string) => boolean): number[] {
    const now = performance.now();
    const at = ({ from, to, start }: Tween): number =>
      mix(from, to, 1 - (1 - Math.min(1, (now - start) / MILLISECONDS)) ** 3);
    const isStill = prefersReducedMotion();
    const tweens = names.map((name, i): Tween => {
      const [tween, to] = [this.tweens.get(name), targets[i]];
      if (!tween || isStill || skipsEasing(name)) return { from: to, to, start: now };
      return tween.to === to ? tween : { from: at(tween), to, start: now };
    });
    this.tweens = new Map(names.map((name, i) => [name, tweens[i]]));
    this.isMoving = tweens.some(({ from, to, start }) => from !== to && now - start < MILLISECONDS);
    return tweens.map(at);
  }
}
