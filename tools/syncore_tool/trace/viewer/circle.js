// A deadlock's circle of waits: each thread waits for something that the next one holds.

// The circle among these threads, as a list of them; empty if there is none.
function circleAmong(threads) {
  const awaitedBy = ({state, waitsIn, awaits}) => {
    const {whole, part} = trace.objects[waitsIn] ?? {};
    if (state !== WAITING || part >= PART_CONDITION) return [];
    return waitsIn === NONE ? threads.filter(({id}) => id === awaits) : holdersOf(threads, whole);
  };
  const tried = new Set();
  const follow = (thread, path) => {
    if (path.includes(thread)) return path.slice(path.indexOf(thread));
    if (tried.has(thread)) return null;
    tried.add(thread);
    return awaitedBy(thread)
      .reduce((found, next) => found ?? follow(next, [...path, thread]), null);
  };
  return threads.reduce((found, thread) => found ?? follow(thread, []), null) ?? [];
}

// Threads and what they wait for take turns round an ellipse, at even heights so that none overlap.
function drawCircle(stage, threads) {
  const members = circleAmong(threads), count = members.length;
  if (count === 0) {
    addElement(stage, "p", "nothing", "There is no circle at this step.");
    return;
  }
  const frame = addElement(stage, "div", "circle"), ring = addElement(frame, "div", "ring");
  ring.dataset.place = "circle";
  ring.style.minHeight = `${2.9 * count + 1}rem`;
  const angleOf = at => at <= count ? Math.acos(1 - 2 * at / count)
                                    : 2 * Math.PI - angleOf(2 * count - at);
  const put = (node, angle) => Object.assign(node.style, {
    left: `${50 + 50 * Math.sin(angle)}%`, top: `${50 - 50 * Math.cos(angle)}%`});
  members.forEach((thread, at) => {
    put(addToken(ring, thread), angleOf(2 * at));
    const wanted = addElement(ring, "span", "wanted", trace.texts[thread.text]);
    paint(wanted, members[(at + 1) % count].id);
    put(wanted, angleOf(2 * at + 1));
  });
  for (let at = 0; at < 2 * count; at++) {
    const angle = angleOf(at + 0.5), head = addElement(ring, "span", "arrowhead");
    put(head, angle);
    head.style.transform = `translate(-50%, -50%) rotate(${
      Math.atan2(ring.clientHeight * Math.sin(angle), ring.clientWidth * Math.cos(angle))}rad)`;
  }
  addElement(stage, "p", "note legend", "Each thread waits for what the next one holds.");
}
