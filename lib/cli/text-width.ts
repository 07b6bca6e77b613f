const ASCII = /^[ -~]*$/;
const ZERO_WIDTH = /^[\p{Mark}\p{Control}\p{Default_Ignorable_Code_Point}]+$/u;
const EMOJI = /\p{Emoji_Presentation}|\p{Emoji}\uFE0F/u;
// The blocks that Unicode calls East Asian Wide or Fullwidth, for which a RegExp has no property.
const WIDE =
  /^[\u1100-\u115F\u2E80-\u303E\u3041-\uA4CF\uA960-\uA97F\uAC00-\uD7A3\uF900-\uFAFF\uFE10-\uFE19\uFE30-\uFE6F\uFF01-\uFF60\uFFE0-\uFFE6\u{1B000}-\u{1B2FF}\u{20000}-\u{3FFFD}]/u;
// Where a line may break, best first: between notes, between words, and inside a path.
const BREAKS = [/(?<=; )/, /(?<= )/, /(?<=\/)/];

/** How many of a terminal's columns the text takes. */
export function widthOf(text: string): number {
  if (ASCII.test(text)) return text.length;
  return charactersOf(text).reduce((sum, character) => sum + columnsOf(character), 0);
}

/** Lines of at most `maxWidth` columns, each broken at the best place that it has. */
export function wrap(text: string, maxWidth: number): string[] {
  const lines: string[] = [];
  let line = '';
  for (const piece of piecesOf(text, maxWidth, BREAKS)) {
    if (widthOf((line + piece).trimEnd()) > maxWidth) {
      lines.push(line.trimEnd());
      line = '';
    }
    line += piece;
  }
  return [...lines, line];
}

function piecesOf(text: string, maxWidth: number, [best, ...worse]: readonly RegExp[]): string[] {
  if (widthOf(text.trimEnd()) <= maxWidth) return [text];
  if (best === undefined) return charactersOf(text);
  return text.split(best).flatMap((piece) => piecesOf(piece, maxWidth, worse));
}

let segmenter: Intl.Segmenter | undefined;

/** Splits text into graphemes, such as a letter with its accents or a whole emoji. */
function charactersOf(text: string): string[] {
  segmenter ??= new Intl.Segmenter();
  return Array.from(segmenter.segment(text), ({ segment }) => segment);
}

function columnsOf(character: string): number {
  if (ZERO_WIDTH.test(character)) return 0;
  return WIDE.test(character) || EMOJI.test(character) ? 2 : 1;
}
