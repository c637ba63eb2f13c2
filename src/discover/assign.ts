import type { Candidate, Host } from "../device/candidate.ts";
import type { Match } from "../device/identity.ts";
import { fits, keysOf } from "../device/match.ts";
import { assign, type Assignment, type DeviceChoice } from "../plan/assign.ts";
import type { LoadedProfile } from "../profile/profile.ts";
import { discoverDevices, usableAmong } from "./choose.ts";

export interface Search extends Pick<DeviceChoice, "chosen" | "announced"> {
  host: Host;
  contest?: boolean;
}

export async function assignDevices(profiles: readonly LoadedProfile[], search: Search): Promise<Assignment[]> {
  return assign(profiles, await findDevices(profiles, search), search.contest);
}

/** Opens no node that the profiles cannot want. */
async function findDevices(
  profiles: readonly LoadedProfile[],
  { host, chosen, announced }: Search,
): Promise<DeviceChoice> {
  const fitsChosen = (match: Match): boolean => chosen?.some((each) => fits(match, each)) ?? false;
  const concerned = profiles.filter(({ entries }) => !chosen || entries.some(({ match }) => fitsChosen(match)));
  const open = concerned
    .flatMap(({ entries }) => entries.map(({ match }) => match))
    .filter((match) => !fitsChosen(match) || (announced && keysOf(match).length === 0));
  if (open.length === 0 || chosen?.some(({ recording }) => recording)) {
    return { present: chosen ?? [], chosen, usable: [] };
  }
  const found = await discoverDevices(host, (candidate) => open.some((match) => fits(match, candidate)));
  const present: Candidate[] = found.map(
    (each) => chosen?.find(({ identity }) => identity.path === each.identity.path) ?? each,
  );
  return {
    present,
    chosen,
    announced,
    usable: open.some((match) => keysOf(match).length === 0) ? await usableAmong(present) : [],
  };
}
