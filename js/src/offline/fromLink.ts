/** Opens a saved page at the view that its address holds. */

import type { Sent, Traits } from "../model/wire";
import { type Link, MARKER, readLink } from "../persistence/link";

const DAMAGED = "This link is damaged or cut short, so the view is shown as it was saved.";
const OF_ANOTHER_FILE = "This link was made in another file, so the view is shown as it was saved.";

/** A link changes settings. It cannot replace the columns, colours or notices of the file. */
const isReadersCommand = (command: Sent): boolean =>
  command.type !== "set" ||
  Object.keys(command.changes).every((name) => !/^_|^notices$/.test(name));

/** The traits that differ from the saved ones. */
export async function traitsFromLink(saved: Traits): Promise<object> {
  if (!location.hash.startsWith(MARKER)) return {};
  const refused = (note: string): object => ({ _offline: { ...saved._offline, note } });
  try {
    const { file, commands, state } = await readLink(location.hash);
    if (file !== saved._offline?.id) return refused(OF_ANOTHER_FILE);
    if (!commands.every(isReadersCommand)) return refused(DAMAGED);
    return { _inbox: commands, ...poseTraits(saved, state) };
  } catch {
    return refused(DAMAGED);
  }
}

function poseTraits({ _pose_state }: Traits, { settings: { pose } }: Link["state"]): object {
  if (!_pose_state || !pose) return {};
  const rotation = new DataView(Float64Array.from(pose.rotation.flat()).buffer);
  return {
    _pose_state: { ..._pose_state, ...pose, rotation, origin: pose.origin?.flat() ?? null },
  };
}
