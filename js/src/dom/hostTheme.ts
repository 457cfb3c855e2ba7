/** Detects the host's light or dark theme, and changes of theme or pixel ratio. */
import type { Theme } from "../model/wire";

const DARK_HOSTS = `body[data-jp-theme-light=false], body[data-theme=dark], body.dark,
  html[theme=dark], body.vscode-dark, body.theme-dark`;
const SYSTEM_DARK = "(prefers-color-scheme: dark)";

/** Return the notebook's theme; for a saved page, that of its iframe's host or of the system. */
export function hostTheme(isSavedPage: boolean): Theme {
  if (!isSavedPage) return document.querySelector(DARK_HOSTS) ? "dark" : "light";
  const { theme } = document.documentElement.dataset;
  return (theme ? theme === "dark" : matchMedia(SYSTEM_DARK).matches) ? "dark" : "light";
}

/** Call `changed` when the theme or the pixel ratio may have changed. */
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
