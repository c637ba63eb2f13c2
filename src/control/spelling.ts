/** The name as v4l2-ctl spells it: "Exposure Time, Absolute" is exposure_time_absolute. */
export function identifierOf(name: string): string {
  return (name.match(/[A-Za-z0-9]+/g) ?? []).join("_").toLowerCase();
}

/** What is left of a name when letter case and punctuation do not count. */
export function fold(name: string): string {
  // Unicode's tables cost start-up time, and nearly every name is ASCII.
  if (/^[ -~]*$/.test(name)) return name.toLowerCase().replace(/[^a-z\d]/g, "");
  return name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}
