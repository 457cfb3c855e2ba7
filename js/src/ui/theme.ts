import type { Theme } from "../model/wire";

const DARK_HOSTS = `body[data-jp-theme-light=false], body[data-theme=dark], body.dark,
  html[theme=dark], body.vscode-dark, body.theme-dark`;
const SYSTEM_DARK = "(prefers-color-scheme: dark)";

/** A notebook has a theme of its own; a saved page follows the system's. */
export function hostTheme(isSavedPage: boolean): Theme {
  const isDark = isSavedPage ? matchMedia(SYSTEM_DARK).matches : document.querySelector(DARK_HOSTS);
  return isDark ? "dark" : "light";
}

/** Calls `changed` when the theme or the pixel ratio may have changed. */
export function watchScreen(changed: () => void, signal: AbortSignal): void {
  const observer = new MutationObserver(changed);
  const attributeFilter = ["class", "theme", "data-theme", "data-jp-theme-light"];
  for (const element of [document.documentElement, document.body]) {
    observer.observe(element, { attributeFilter });
  }
  signal.addEventListener("abort", () => observer.disconnect());
  matchMedia(SYSTEM_DARK).addEventListener("change", changed, { signal });
  const watchRatio = (): void => {
    const query = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
    for (const listener of [changed, watchRatio]) {
      query.addEventListener("change", listener, { signal, once: true });
    }
  };
  watchRatio();
}
