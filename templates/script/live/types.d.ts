// What rectreport/render/html/live.py writes.

export interface Settings {
  url: string;
  /** Its name in an edition's `pages`. */
  page: string;
  /** Null once the figures are final. */
  seconds: number | null;
  updated: number;
  layout: string;
  words: Record<string, string>;
}

/** One `live.json`. */
export interface Edition {
  layout: string;
  /** In milliseconds since 1970. */
  updated: number;
  final: boolean;
  /** For each panel's id, what a screen reader hears. */
  summaries: Record<string, string>;
  /** Still packed, and without the keys that never change. */
  data: object;
  /** For each page, the places in `pieces` of its renewed elements. */
  pages: Record<string, number[]>;
  pieces: string[];
}
