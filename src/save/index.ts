// Saving settings into a profile. Load it with import(): it brings both parsers.
export type { ChangedLine } from "./diff.ts";
export { editProfile, profileIn, type DeviceChanges, type ProfileEdit } from "./edit.ts";
export { entryFor } from "./entry.ts";
export { checkWritable, readProfileFile, writeProfileEdit, type ProfileFile } from "./file.ts";
export type { SettingToSave } from "./settings.ts";
