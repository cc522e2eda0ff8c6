/** Next hands a dynamic segment over percent-encoded. One that was typed by hand may not decode. */
export function decodeSegment(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}
