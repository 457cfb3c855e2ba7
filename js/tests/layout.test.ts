/** Test vectors shared with Python's figures. `npx vitest run -u` accepts an intended change. */
import { expect, test } from "vitest";
import { arc, cases, style } from "../../tests/figures/layout_cases.json";
import { answers } from "./layoutAnswers";

const rounded = (_: string, value: unknown): unknown =>
  typeof value === "number" ? Number(value.toFixed(3)) : value;

test("the page lays out as the shared vectors say", async () => {
  const page = answers(style as never, arc as never) as Record<string, CallableFunction>;
  const lines = cases.map(([kind, ...given]) =>
    JSON.stringify(page[kind as string](...given), rounded),
  );
  await expect(`${lines.join("\n")}\n`).toMatchFileSnapshot(
    "../../tests/figures/layout_answers.jsonl",
  );
});
