/** Next hands a dynamic segment over as `pathSegment` wrote it. One that was typed by hand may not decode. */
export function decodeSegment(segment: string): string {
  try {
    return decodeURIComponent(segment).trim();
  } catch {
    return segment;
  }
}
