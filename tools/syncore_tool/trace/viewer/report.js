// The panels that do not change from step to step: the report, the run's other findings, and the
// table of waits. What names a thread leads to a step, by `lead(step, site)`.

function addLink(parent, text, {step, thread, site}, lead) {
  const link = addElement(parent, "a", "", text), name = trace.threads[thread]?.name;
  link.href = `#step=${step + 1}`;
  paint(link, thread);
  link.title = `Go to step ${step + 1}${name ? `, of ${name}` : ""}`;
  link.onclick = event => {
    event.preventDefault();
    lead(step, site);
  };
  return link;
}

function addReport(clauses, lead) {
  const report = addElement(byId("report"), "div", "told");
  let line = null;
  for (const clause of clauses) {
    const text = line ? clause.text.trimEnd() : clause.text.trim();
    line ??= addElement(report, "p", clause.text.startsWith(" ") ? "" : "heading");
    if (text && (clause.thread !== NONE || clause.site !== NONE)) {
      const [, before, words] = /^([, ]*)(.*)/s.exec(withoutFolders(text));
      line.append(before);
      const link = addLink(line, words, clause, lead);
      addElement(link, "span", "step", ` step\u00a0${clause.step + 1}`);
    } else {
      line.append(text);
    }
    if (clause.text.endsWith("\n")) line = null;
  }
}

function addFindings() {
  const list = addElement(byId("report"), "div", "told");
  list.id = "findings";
  addElement(list, "p", "heading", "The same search also found:");
  for (const {kind, message, command} of trace.findings) {
    addElement(list, "p", "", message.includes(kind) ? message : `${kind}: ${message}`);
    addElement(list, "code", "", command);
  }
}

// The type is left out, as the times need the room.
function addStats(lead) {
  trace.stats.forEach((row, index) => {
    const line = addElement(byId("stats").firstChild, "tr"), tag = index === 0 ? "th" : "td";
    const first = addElement(line, tag, "", row.cells[0]);
    if ("step" in row) {
      addLink(first, `${trace.threads[row.thread].name}, step ${row.step + 1}`, row, lead);
      line.onclick = () => lead(row.step);
    }
    for (const text of row.cells.slice(2)) addElement(line, tag, "", text);
  });
}

function fillPanels(lead) {
  if (trace.report.length) addReport(trace.report, lead);
  if (trace.findings.length) addFindings();
  for (const warning of trace.warnings) addReport(warning, lead);
  byId("report-tab").hidden = !byId("report").firstChild;
  addStats(lead);
}
