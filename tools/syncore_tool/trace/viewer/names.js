// Shortens a name that does not fit, and keeps what tells it from the others of its family.

const graphemes = new Intl.Segmenter();
const lettersOf = text => Array.from(graphemes.segment(text), ({segment}) => segment);
const FAMILY_MAX = 200; // of names to compare with

// The places at which the name first differs from each of the others, and the numbers around them.
function tellingPlaces(letters, family) {
  const places = new Set(), isDigit = at => /\d/.test(letters[at] ?? "");
  for (const other of family.slice(0, FAMILY_MAX).map(lettersOf)) {
    const first = letters.findIndex((letter, at) => letter !== other[at]);
    if (first >= 0) places.add(first);
    for (const way of isDigit(first) ? [-1, 1] : [])
      for (let at = first; isDigit(at); at += way) places.add(at);
  }
  return [...places];
}

// `(a/b/c.c:7)` becomes `(c.c:7)`.
const withoutFolders = text => text.replace(/\([^()]*\/(?=[^()]*:\d+\))/g, "(");

const shortenings = new Map();

// Ever shorter forms of the name. Letters near its start or near those places are the last to go.
function shorterForms(text, family) {
  if (shortenings.has(text)) return shortenings.get(text);
  const letters = lettersOf(text), places = tellingPlaces(letters, family), kept = [...letters];
  const distance = at => Math.min(0.5 + at / 3, ...places.map(place => Math.abs(at - place)));
  const forms = [...letters.keys()].sort((a, b) => distance(b) - distance(a) || b - a).map(at => {
    kept[at] = "\u2026";
    return kept.join("").replace(/\u2026+/g, "\u2026");
  });
  shortenings.set(text, forms.slice(0, -1));
  return shortenings.get(text);
}

function fitted(context, text, width, family) {
  const fits = form => context.measureText(form).width <= width;
  return fits(text) ? text : shorterForms(text, family).find(fits) ?? "";
}
