// The controls. `#step=N` at the end of the page's address is the step that it shows.

const BIG_STRIDE = 100, GLIDE_SECONDS_MAX = 0.4;
const ADDRESS_DELAY_MS = 150; // browsers refuse to change the address many times a second

let step = 0, player = null, addressTimer = null;
const timeline = new Timeline(target => act(() => goTo(target)));

// `site` is a line to bring into view, if not the step's own.
function goTo(target, site = NONE) {
  step = clamp(target, 0, stepCount - 1);
  const threads = threadsAt(step), thread = trace.steps.thread[step], pinned = byId("scene").value;
  byId("caption").textContent = withoutFolders(trace.texts[trace.steps.text[step]]);
  paint(byId("now"), thread);
  byId("position").textContent = `step ${(step + 1).toLocaleString("en")} of ` +
    `${stepCount.toLocaleString("en")}\nat ${timeText(trace.steps.time[step])}`;
  byId("slider").value = step;
  drawStage(pinned ? sceneWithTitle(pinned, step) : followedScene[step], threads, step);
  drawVariables(step);
  drawBuffers(step);
  drawOutput(step);
  byId("lap").textContent = lapTitle(lapAt(step));
  drawSource(threads, step, site);
  timeline.show(step);
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => history.replaceState(null, "", `#step=${step + 1}`),
                            ADDRESS_DELAY_MS);
}

function goAlongThread(way) {
  const own = stepsOfThread[trace.steps.thread[step]] ?? [];
  goTo(own[lastAtOrBefore(own, 1, step) + way] ?? step);
}

function setPlaying(playing) {
  const seconds = 1 / Number(byId("speed").value);
  clearInterval(player);
  player = playing && setInterval(() => {
    const goesRound = trace.laps.length > 0; // and then the last step, the report, is passed over
    goTo(goesRound && step >= stepCount - 2 ? trace.laps.at(-1) : step + 1);
    if (step === stepCount - 1) setPlaying(false);
  }, 1000 * seconds);
  byId("play").textContent = playing ? "Pause" : "Play";
  glideSeconds = Math.min(playing ? 0.8 * seconds : Infinity, GLIDE_SECONDS_MAX);
}

function togglePlaying() {
  if (!player && step === stepCount - 1) goTo(0);
  setPlaying(!player);
}

// Any move by hand stops the playing.
function act(move) {
  setPlaying(false);
  move();
}

function showPanel(name) {
  for (const tab of document.querySelectorAll(".tab")) {
    tab.setAttribute("aria-pressed", tab.dataset.panel === name);
    byId(tab.dataset.panel).hidden = tab.dataset.panel !== name;
  }
  byId("place").hidden = byId("file").hidden = name !== "source";
}

function showReport() {
  showPanel("report");
  byId("report").scrollIntoView({block: "nearest"});
}

// A clause of the report leads to its line too.
function follow(target, site = NONE) {
  if (site !== NONE) showPanel("source");
  act(() => goTo(target, site));
  if (site !== NONE) byId("source").focus();
}

// The id of a button, if there is one; its keys; and what they do.
const COMMANDS = [
  ["first", ["Home"], () => act(() => goTo(0))],
  ["last", ["End"], () => act(() => goTo(stepCount))],
  ["back", ["ArrowLeft", "PageUp"], stride => act(() => goTo(step - stride))],
  ["forward", ["ArrowRight", "PageDown"], stride => act(() => goTo(step + stride))],
  [null, ["ArrowUp"], () => act(() => goAlongThread(-1))],
  [null, ["ArrowDown"], () => act(() => goAlongThread(1))],
  ["lap", ["l", "L"], () => act(() => goTo(trace.laps[0] ?? step))],
  ["play", [" "], togglePlaying],
  ["zoom-in", ["+", "="], () => timeline.zoom(0.5)],
  ["zoom-out", ["-"], () => timeline.zoom(2)],
  ["zoom-all", ["0"], () => timeline.setView(0, Infinity)],
  [null, ["["], () => timeline.slide(-0.25)],
  [null, ["]"], () => timeline.slide(0.25)],
  ["axis", ["t", "T"], () => timeline.switchAxis()],
];

function goToAddress() {
  goTo(Number(/^#step=(\d+)$/.exec(location.hash)?.[1] ?? 1) - 1);
}

// Space presses the button that has the focus, and a list or a panel has its own use for some keys.
function isForFocus({key, target}) {
  if (key === " ") return target.matches("button, select");
  return /^(Arrow|Page)(Up|Down)$/.test(key) && target.matches("select, [tabindex]:focus-visible");
}

function listen() {
  const strideOf = event => event.shiftKey ? BIG_STRIDE : 1;
  for (const [id, , command] of COMMANDS.filter(([id]) => id))
    byId(id).onclick = event => command(strideOf(event));
  onkeydown = event => {
    const command = COMMANDS.find(([, keys]) => keys.includes(event.key))?.[2];
    if (!command || isForFocus(event) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    command(strideOf(event));
  };
  // The mouse leaves no focus behind, so that Space goes on meaning Play.
  onclick = ({detail}) => {
    if (detail > 0 && !document.activeElement.matches("select")) document.activeElement.blur();
  };
  for (const tab of document.querySelectorAll(".tab"))
    tab.onclick = () => { showPanel(tab.dataset.panel); goTo(step); };
  byId("slider").oninput = event => act(() => goTo(Number(event.target.value)));
  byId("speed").onchange = () => setPlaying(Boolean(player));
  byId("scene").onchange = byId("file").onchange = () => goTo(step);
  byId("place").onclick = () => goTo(step, siteOf(trace.steps.thread[step], step));
  byId("warned").onclick = byId("also").onclick = showReport;
  byId("verdict").onclick = () => act(() => {
    goTo(stepCount);
    if (trace.report.length) showReport();
  });
  onresize = () => { timeline.resize(); goTo(step); };
  matchMedia("(prefers-color-scheme: dark)").onchange = onresize;
  onhashchange = goToAddress;
}

function showBadge(id, count, text) {
  byId(id).hidden = count === 0;
  byId(id).textContent = `${count.toLocaleString("en")} ${text}`;
}

function describeRun() {
  document.title = `${trace.title}: syncore trace`;
  byId("title").textContent = trace.title;
  byId("verdict").textContent = trace.failure ? `failed: ${trace.failure}` : "passed";
  byId("verdict").classList.toggle("failed", Boolean(trace.failure));
  showBadge("warned", trace.warnings.length, trace.warnings.length > 1 ? "warnings" : "warning");
  showBadge("dropped", trace.dropped, "earlier events dropped");
  showBadge("also", trace.findings.length, "more found");
  byId("lap").hidden = trace.laps.length === 0;
  byId("slider").max = stepCount - 1;
  for (const title of sceneTitles) addElement(byId("scene"), "option", "", title).value = title;
  byId("scene").hidden = sceneTitles.length < 2;
  trace.files.forEach(({name}, file) => {
    addElement(byId("file"), "option", "", name.split("/").pop()).value = file;
  });
  fillPanels(follow);
}

showPanel("source");
setPlaying(false);
describeRun();
if (stepCount === 0) {
  byId("caption").textContent = "Nothing was recorded.";
} else {
  listen();
  timeline.resize();
  goToAddress();
}
