export function hasWildcard(pattern: string): boolean {
  return /[*?]/.test(pattern);
}

/** Only * and ? are special, unlike in a glob library: card names hold brackets, braces and slashes. */
export function fitsPattern(pattern: string, text: string): boolean {
  let [patternAt, textAt, star, starTextAt] = [0, 0, -1, 0];
  while (textAt < text.length) {
    if (pattern[patternAt] === "*") [star, starTextAt] = [patternAt++, textAt];
    else if (pattern[patternAt] === "?" || pattern[patternAt] === text[textAt]) {
      [patternAt, textAt] = [patternAt + 1, textAt + 1];
    } else if (star >= 0) [patternAt, textAt] = [star + 1, ++starTextAt];
    else return false;
  }
  return /^\**$/.test(pattern.slice(patternAt));
}
