// The source of the step, with its line marked, and the other threads at the lines where they are.

const CHIPS_MAX = 2;
const KEYWORDS = "break|case|const|continue|default|do|else|enum|for|goto|if|return|sizeof|" +
                 "static|struct|switch|typedef|union|void|volatile|while|int|char|long|bool";
const C_PIECE = new RegExp(
  String.raw`(/\*[^]*?(?:\*/|$)|//.*)|("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')|` +
  String.raw`(#\w+|\b(?:${KEYWORDS})\b)|\w+|[^]`, "g");

const listings = new Map();
let marks = [], shownFile = null;

function makeListing(text) {
  const listing = document.createElement("div");
  const newLine = () => {
    const line = addElement(listing, "div", "line");
    line.dataset.number = listing.childElementCount;
    return addElement(line, "code");
  };
  let code = newLine();
  for (const [piece, comment, literal, keyword] of text.trimEnd().matchAll(C_PIECE)) {
    const style = comment ? "comment" : literal ? "literal" : keyword ? "keyword" : "";
    piece.split("\n").forEach((part, index) => {
      if (index > 0) code = newLine();
      if (style) addElement(code, "span", style, part);
      else code.append(part);
    });
  }
  listing.normalize();
  return listing;
}

function showFile(file) {
  if (file === shownFile) return;
  shownFile = file;
  if (!listings.has(file)) listings.set(file, makeListing(trace.files[file].text));
  byId("source").replaceChildren(listings.get(file));
}

function addChips(lines, threads) {
  const atLine = new Map();
  for (const {id, site} of threads) {
    const [file, number] = trace.sites[site] ?? [];
    if (file !== shownFile || !lines[number - 1]) continue;
    if (!atLine.has(number)) atLine.set(number, []);
    atLine.get(number).push(id);
  }
  for (const [number, ids] of atLine) {
    const chips = ids.length > CHIPS_MAX ? [[`${ids.length} threads`, NONE]]
                                         : ids.map(id => [trace.threads[id].name, id]);
    for (const [text, id] of chips) {
      marks.push(addElement(lines[number - 1], "span", "chip", text));
      paint(marks.at(-1), id);
    }
  }
}

function keepInView(line) {
  const panel = byId("source"), top = line.offsetTop - panel.scrollTop;
  if (top < 2 * line.offsetHeight || top > panel.clientHeight - 3 * line.offsetHeight)
    panel.scrollTop = line.offsetTop - panel.clientHeight / 2;
}

function drawSource(threads, step) {
  const thread = trace.steps.thread[step], site = trace.sites[trace.steps.site[step]];
  marks.forEach(chip => chip.remove());
  marks = [];
  document.querySelector(".line.here")?.classList.remove("here");
  const place = site ? `${trace.files[site[0]].name}:${site[1]}` : "";
  byId("place").textContent = place.split("/").pop();
  byId("place").title = site ? `${site[2]} (${place})` : "";
  if (trace.files.length === 0) return;
  showFile(site?.[0] ?? shownFile ?? 0);
  const lines = listings.get(shownFile).children, line = site && lines[site[1] - 1];
  addChips(lines, threads.filter(({id}) => id !== thread));
  if (!line) return;
  line.classList.add("here");
  paint(line, thread);
  keepInView(line);
}
