/** The files from which an SBML text takes submodels, found without parsing it. */
export function externalSources(text: string): string[] {
  const definitions = text.matchAll(/<(?:[\w.-]+:)?externalModelDefinition\s[^>]*?\bsource\s*=\s*(["'])(.*?)\1/g);
  return Array.from(definitions, ([, , uri]) => sourcePath(uri));
}

/** A source is a URI. One that names a file relative to its own becomes a path. */
export function sourcePath(uri: string): string {
  const path = uri.trim().replace(/^file:(?!\/\/)/i, "");
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}
