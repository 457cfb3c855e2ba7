/** The progress indicator for background jobs. */
import { html, setAttributes, setText } from "../dom/elements";
import { isEngineJob } from "../model/engine";
import type { JobState } from "../model/wire";
import { scoreText } from "../util";
import type { View } from "../view";
import { button } from "./controls";

/** Create a progress bar and a Cancel button for the jobs that `isShown` accepts. */
export function jobStatus(
  view: View,
  isShown: (job: JobState) => boolean = (job) => !isEngineJob(job),
): { element: HTMLElement; update: () => void } {
  const { store } = view;
  const current = (): JobState | undefined => store.state._job_states.find(isShown);
  const bar = html("progress", "progress", { "aria-label": "Progress" });
  const text = html("span", "stage");
  const cancel = button("Cancel", () => {
    for (const { key } of store.state._job_states.filter(isShown))
      store.send({ type: "cancel", key });
  });
  const element = html("span", "job", {}, bar, text, cancel);
  const update = (): void => {
    const job = current();
    element.hidden = !job;
    setAttributes(bar, { value: job?.fraction });
    setText(text, job?.best ? `best so far ${scoreText(job.best.score)}` : job?.stage || "working");
  };
  return { element, update };
}
