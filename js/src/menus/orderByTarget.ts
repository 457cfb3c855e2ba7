/** The "Order by this column" button of an axis's menu. */
import { button, needingPython } from "../controls/controls";
import type { Child } from "../dom/elements";
import type { View } from "../view";

/**
 * Create the button. In a comparison it adds a panel; 3D and the tour have no order, so get none.
 */
export function orderByTarget(view: View, target: string, close: () => void): Child {
  const { store } = view;
  const { order, panels } = store.state;
  const act = (): void => {
    close();
    view.showMessage("");
    const command = { type: panels ? "add_panel" : "optimize", method: "target" } as const;
    store.send({ ...command, options: { target } });
  };
  const title = "Put it last, with the columns that say most about it nearest";
  if (!order && !panels) return null;
  return needingPython(
    store.isOffline,
    button("Order by this column", act, "by-target", { title }),
  );
}
