/** The profiles that the service applies. */
export const PROFILE_FOLDER = "/etc/camstate";
/** The journal of root and of the service. */
export const SYSTEM_STATE_FOLDER = "/var/lib/camstate";
