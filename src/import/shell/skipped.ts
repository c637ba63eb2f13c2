// Why a part of a script did not run. The net says it of each setting that it finds there.
import type { Explanation } from "../findings.ts";

const WITH_ARGUMENTS = "To import what the script does with arguments, add a first command to a copy: set -- ARGUMENTS";

export const NOT_TAKEN: Explanation = {
  reason: "this branch is not taken when the script runs with no arguments",
  fix: WITH_ARGUMENTS,
};

export const NOT_REACHED: Explanation = {
  reason: "the script does not get this far when it runs with no arguments",
  fix: WITH_ARGUMENTS,
};

export const FALLBACK: Explanation = {
  reason: "this runs only if the command before it fails",
  fix: "If your camera needs it, add the setting to the profile by hand.",
};

export function neverCalled(name: string): Explanation {
  return {
    reason: `the function ${name} is never called when the script runs with no arguments`,
    fix: `To import it, make a copy of the script that calls ${name}.`,
  };
}

export const AFTER_SYNTAX_ERROR: Explanation = {
  reason: "the shell stops at the syntax error further up",
  fix: "Correct the script, and import again.",
};
