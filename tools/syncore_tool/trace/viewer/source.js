// The source of the step, with its line marked, and the other threads at the lines where they are.
// At a failure, the lines that the report names are marked too.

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

function lineAt(site) {
  const [file, number] = trace.sites[site] ?? [];
  return file === shownFile ? listings.get(file).children[number - 1] : undefined;
}

function addMark(line, className, text, thread) {
  marks.push(addElement(line, "span", className, text));
  paint(marks.at(-1), thread);
}

function addChips(threads) {
  const atLine = new Map();
  for (const {id, site} of threads.filter(({site}) => lineAt(site)))
    atLine.set(lineAt(site), [...atLine.get(lineAt(site)) ?? [], id]);
  for (const [line, ids] of atLine) {
    if (ids.length > CHIPS_MAX) addMark(line, "chip", `${ids.length} threads`, NONE);
    else for (const id of ids) addMark(line, "chip", trace.threads[id].name, id);
  }
}

// Those of a backtrace say only which function it is, so they need no words.
function markBlame(clauses) {
  for (const {site, thread, deed} of clauses.filter(({site}) => lineAt(site))) {
    const name = trace.threads[thread]?.name;
    lineAt(site).classList.add("blamed");
    if (name && deed.includes(" "))
      addMark(lineAt(site), "deed", deed.includes(name) ? deed : `${name} ${deed}`, thread);
  }
}

// For each step, the latest site of a step that was in the user's own code; or else the first such.
const isOwn = site => trace.files[trace.sites[site]?.[0]]?.own;
const ownSites = [];
trace.steps.thread.reduce((last, thread, step) => {
  return ownSites[step] = isOwn(siteOf(thread, step)) ? siteOf(thread, step) : last;
}, trace.sites.findIndex((_, site) => isOwn(site)));

// Unless a file is chosen it is the step's. "Your code" follows a step into other files only to
// show a failure.
function fileFor(file, step, isFailure) {
  const choice = byId("file").value;
  if (/^\d/.test(choice)) return Number(choice);
  if (file !== undefined && (choice === "any" || isFailure)) return file;
  return trace.sites[ownSites[step]]?.[0] ?? 0;
}

// `wanted` is a site to bring into view, in whichever file it is.
function drawSource(threads, step, wanted = NONE) {
  const thread = trace.steps.thread[step], site = siteOf(thread, step);
  const [file, number] = trace.sites[site] ?? [];
  const clauses = step === stepCount - 1 ? trace.report : [];
  marks.forEach(mark => mark.remove());
  marks = [];
  for (const line of document.querySelectorAll(".here, .blamed")) line.className = "line";
  showFile(trace.sites[wanted]?.[0] ?? fileFor(file, step, clauses.length > 0));
  const nameOf = file => trace.files[file].name.split("/").pop();
  byId("place").textContent = file === shownFile ? `${nameOf(file)}:${number}` : nameOf(shownFile) +
    (site === NONE ? "" : ` (this step is at ${nameOf(file)}:${number})`);
  const isTold = ({id, site}) => clauses.some(
    clause => clause.thread === id && clause.site === site && clause.deed.includes(" "));
  addChips(threads.filter(each => each.id !== thread && !isTold(each)));
  markBlame(clauses);
  byId("source").classList.remove("race"); // or its lines would not say where they really are
  lineAt(site)?.classList.add("here");
  if (lineAt(site)) paint(lineAt(site), thread);
  const line = lineAt(wanted) ?? lineAt(site) ?? lineAt(ownSites[step]);
  if (line) keepInView(byId("source"), line, byId("source").clientHeight / 5);
  byId("source").classList.toggle("race", trace.failure === "race");
}
