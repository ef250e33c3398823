// Draws a scene: a monitor as a room with its queues, or a board of the simpler objects.

const STATE_NAMES = ["running", "ready", "waiting"];
const TOKENS_MAX = 8; // in one box
const CONDITIONS_MAX = 10, BOARD_MAX = 14;

let glideSeconds = 0;

function addToken(parent, thread) {
  const token = addElement(parent, "span", `token ${STATE_NAMES[thread.state]}`,
                           trace.threads[thread.id].name);
  token.dataset.thread = thread.id;
  paint(token, thread.id);
  return token;
}

// Of too many threads, the first ones are drawn, and any that is running.
function addBox(parent, className, place, threads, title = "") {
  const box = addElement(parent, "div", `box ${className}`);
  const seen = threads.filter(({state}, at) => at < TOKENS_MAX || state === RUNNING);
  box.dataset.place = place;
  if (title) addElement(box, "h3", "", title);
  for (const thread of seen) addToken(box, thread);
  if (seen.length < threads.length)
    addElement(box, "span", "note", `and ${threads.length - seen.length} more`);
  return box;
}

const activeIf = isActive => isActive ? " active" : "";

function drawRoom(stage, monitor, threads, focus) {
  const pieces = piecesOf.get(monitor), room = addElement(stage, "div", "monitor");
  const addQueue = (parent, className, object, title) => addBox(
    parent, `queue ${className}${activeIf(object === focus)}`, title, waitersIn(threads, object),
    title);
  const piece = part => pieces.find(id => trace.objects[id].part === part);
  const conditions = pieces.filter(id => trace.objects[id].part >= PART_CONDITION);
  addQueue(room, "entry door", piece(PART_ENTRY), "entry queue");
  addBox(room, "room", "inside", holdersOf(threads, monitor), "inside");
  addQueue(room, "urgent door", piece(PART_URGENT), "urgent queue");
  const wing = conditions.length > 0 && addElement(room, "div", "wing door");
  for (const id of mostTelling(conditions, CONDITIONS_MAX, threads, focus))
    addQueue(wing, "", id, `condition ${trace.objects[id].name}`);
}

// A row for each object: its name, its holders and its permits, and its queue.
function drawBoard(stage, threads, focus, step) {
  const board = addElement(stage, "div", "board");
  const all = boardLines.map(line => bearerAt(line, step));
  for (const text of ["", "held by", "queue"]) addElement(board, "h3", "", text);
  for (const id of mostTelling(all, BOARD_MAX, threads, focus)) {
    const {type, name} = trace.objects[id], holders = holdersOf(threads, id);
    const active = activeIf(id === focus), permits = permitsAt(id, step);
    const label = addElement(board, "div", `label${active}`);
    addElement(label, "span", "note", name.startsWith(`${type} `) ? "" : `${type} `);
    addElement(label, "b", "", name);
    const isLock = type === "semaphore" || type === "mutex";
    const lock = addBox(board, isLock ? `lock${active}` : "bare", `holds ${name}`, holders);
    if (isLock && (holders.length === 0 || permits > 0))
      addElement(lock, "span", "note",
                 type === "mutex" ? "free" : `${permits} permit${permits === 1 ? "" : "s"}`);
    addBox(board, `queue${isLock ? "" : active}`, `waits for ${name}`, waitersIn(threads, id));
  }
}

// In a run with no objects, a row for each thread says what it waits for.
function drawThreads(stage, threads) {
  for (const thread of threads.toSorted((a, b) => a.id - b.id).slice(0, BOARD_MAX))
    addElement(addBox(stage, "bare", "threads", [thread]), "span", "note", thread.state === WAITING
      ? `waits for ${trace.texts[thread.text]}` : `is ${STATE_NAMES[thread.state]}`);
}

// A thread that holds one thing and waits for another has a token at each, so they are counted.
function tokenPlaces() {
  const places = new Map(), origin = byId("stage").getBoundingClientRect();
  for (const token of byId("stage").querySelectorAll(".token")) {
    const {x, y} = token.getBoundingClientRect(), {thread} = token.dataset;
    places.set(places.has(thread) ? `${thread} ${token.parentNode.dataset.place}` : thread,
               {token, x: x - origin.x, y: y - origin.y});
  }
  return places;
}

function glideFrom(before) {
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  for (const [key, {token, x, y}] of tokenPlaces()) {
    const old = before.get(key);
    if (old && (old.x !== x || old.y !== y))
      token.animate({translate: [`${old.x - x}px ${old.y - y}px`, "0 0"]},
                    {duration: 1000 * glideSeconds, easing: "ease-in-out"});
  }
}

function drawStage(scene, threads, step) {
  const stage = byId("stage"), before = tokenPlaces(), focus = trace.steps.object[step];
  byId("scene-title").textContent = sceneTitle(scene);
  stage.replaceChildren();
  if (scene === CIRCLE) drawCircle(stage, threads);
  else if (scene !== BOARD) drawRoom(stage, scene, threads, focus);
  else if (boardLines.length) drawBoard(stage, threads, focus, step);
  else drawThreads(stage, threads);
  const placed = new Set(Array.from(stage.querySelectorAll(".token"), t => +t.dataset.thread));
  const others = threads.filter(({id}) => !placed.has(id)).sort((a, b) => a.id - b.id);
  const title = scene >= 0 ? "outside" : "elsewhere";
  const outside = addBox(stage, "outside", title, others, others.length ? title : "");
  addElement(outside, "span", "note discipline", trace.objects[scene]?.discipline ?? "");
  const active = stage.querySelector(".active");
  if (active) keepInView(stage, active, 0);
  glideFrom(before);
}
