import { isVendorId } from "../control/vendor.ts";
import { EVENT_CTRL, SUBSCRIPTION } from "./abi.ts";
import type { Channel } from "./channel.ts";

const EVENT_ALL = 0;

function subscription(type: number, id: number): Buffer {
  const buffer = Buffer.alloc(SUBSCRIPTION.size);
  buffer.writeUInt32LE(type, SUBSCRIPTION.type);
  buffer.writeUInt32LE(id, SUBSCRIPTION.id);
  return buffer;
}

/** Replaces the subscriptions. Writes through this same descriptor raise no event. False when the driver has no events. */
export async function subscribe(channel: Channel, ids: readonly number[]): Promise<boolean> {
  await channel.call("UNSUBSCRIBE_EVENT", subscription(EVENT_ALL, 0));
  // A vendor setting raises none, on any driver.
  const controls = ids.filter((id) => !isVendorId(id));
  let supported = controls.length === 0;
  for (const id of controls) {
    if (!(await channel.call("SUBSCRIBE_EVENT", subscription(EVENT_CTRL, id)))) supported = true;
  }
  return supported;
}

/** Takes every pending event, and returns how many there were. */
export async function drainEvents(channel: Channel): Promise<number> {
  const event = Buffer.alloc(channel.descriptor.abi.event.size);
  let taken = 0;
  while (!(await channel.call("DQEVENT", event))) taken++;
  return taken;
}
