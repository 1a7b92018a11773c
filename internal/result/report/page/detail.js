// The pane that explains one model. It knows no property: the page defines the list conditions before this script.

// element is how all text enters the page: strings become text nodes, never markup.
function element(tag, attributes, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.filter(Boolean));
  return node;
}

const code = (text) => element("code", {}, text);
const grouping = new Intl.NumberFormat("en");
const count = (n, noun) => `${grouping.format(n)} ${noun}${n === 1 ? "" : "s"}`;

function duration(seconds) {
  if (!seconds) return "";
  if (seconds < 1e-3) return `${(seconds * 1e6).toFixed(0)} µs`;
  return seconds < 1 ? `${(seconds * 1e3).toFixed(1)} ms` : `${seconds.toFixed(2)} s`;
}

// badge is solid, and has a "!", where the verdict is not the expected one. A "*" stands for caveats.
function badge({ verdict, unexpected, caveats }) {
  if (caveats && !unexpected) return element("span", { class: `badge caveat ${verdict}`, title: "with caveats" }, `${verdict} *`);
  if (!unexpected) return element("span", { class: `badge ${verdict}` }, verdict);
  return element("span", { class: `badge unexpected ${verdict}`, title: "not as expected" }, `${verdict} !`);
}

// formula sets the G and R of L_G, Lm_R and their like as subscripts.
function formula(text) {
  const parts = text.split(/_([GRM])/).map((part, i) => (i % 2 ? element("sub", {}, part) : part));
  return element("span", {}, ...parts);
}

// word writes the first events of a string, without the middle if they are more than most.
function word(events, length, most) {
  if (length <= most) return events.slice(0, length).join(" ") || "ε";
  return [...events.slice(0, most / 2), "…", ...events.slice(length - most / 2, length)].join(" ");
}

function sentence(step) {
  if (!step.right) return "The right side was not computed at this prefix.";
  if (!step.break) return "The condition is true at this step.";
  const { a, b, lower, upper, swapped } = step.break;
  const [high, low] = swapped ? ["right", "left"] : ["left", "right"];
  if ([step.left, step.right].every(({ cuts }) => cuts && cuts[0][1] === cuts[0][2])) {
    return `The ${high} side is the greater: ${a[1]} > ${b[1]}.`;
  }
  const ends = lower && upper ? "both ends" : lower ? "the lower end" : "the upper end";
  return `In the cut at level ${a[0]}, the ${high} side's [${a[1]},${a[2]}] is above the ${low} side's [${b[1]},${b[2]}] at ${ends}.`;
}

// degreeText lets a long degree wrap between its terms or corners, and a name after an underscore.
const degreeText = (text) => element("code", {}, ...text.split(/(?=\+)|(?<=_)|(?<=\([^)]*,)/).flatMap((term) => [element("wbr", {}), term]));

function figure(condition, step) {
  const key = (side) => element("p", {}, element("span", { class: `key ${side}` }),
    `${side === "left" ? "Left" : "Right"} side: `, formula(condition[side]), " = ", degreeText(step[side]?.text ?? "?"));
  return [plot(step, condition.relation, sentence(step)), element("figcaption", {}, key("left"), key("right")),
    element("p", { class: step.break ? "callout fails" : "callout" }, sentence(step))];
}

// moveKeys lets the arrow keys, Home and End choose among the rows of a table.
function moveKeys(body, position, choose, pageSize) {
  body.addEventListener("keydown", (event) => {
    const by = { ArrowUp: -1, ArrowDown: 1, PageUp: -pageSize, PageDown: pageSize, Home: -Infinity, End: Infinity }[event.key];
    if (by === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    choose(position() + by);
  });
}

// markChosen makes one row the table's only tab stop.
function markChosen(rows, chosen) {
  for (const tr of rows) {
    tr.tabIndex = tr === chosen ? 0 : -1;
    tr.setAttribute("aria-selected", tr === chosen);
  }
}

const cell = (text) => element("td", {}, degreeText(text));

function stepRow(witness, step) {
  const [tone, truth] = !step.right ? ["unknown", "?"] : step.break ? ["fails", "false"] : ["holds", "true"];
  const prefix = (step.length > 4 ? `(${step.length}) ` : "") + word(witness.string, step.length, 4);
  return element("tr", {},
    ...[prefix, step.event, ...step.terms].filter(Boolean).map(cell),
    element("td", { class: `tone ${tone}` }, truth));
}

// stepTable lists the prefixes of a witness, and plots the chosen one in picture.
function stepTable(condition, witness, picture) {
  const { steps } = witness;
  const heads = ["s", steps[0].event && "σ", ...condition.columns, "holds"].filter(Boolean);
  const rows = steps.map((step) => stepRow(witness, step));
  const body = element("tbody", {});
  let position = steps.length - 1;
  const choose = (i) => {
    position = Math.min(Math.max(i, 0), steps.length - 1);
    markChosen(rows, rows[position]);
    rows[position].focus();
    picture.replaceChildren(...figure(condition, steps[position]));
  };
  steps.forEach((step, i) => {
    const skipped = i > 0 ? step.length - steps[i - 1].length - 1 : 0;
    if (skipped > 0) body.append(element("tr", {}, element("td", { colspan: heads.length, class: "muted" }, `… ${count(skipped, "step")} left out …`)));
    body.append(rows[i]);
    rows[i].addEventListener("click", () => choose(i));
  });
  markChosen(rows, rows[position]);
  moveKeys(body, () => position, choose, 10);
  return element("div", { class: "scroll" }, element("table", { class: "steps", role: "grid", "aria-label": "The witness, step by step" },
    element("thead", {}, element("tr", {}, ...heads.map((head) => element("th", { scope: "col" }, formula(head))))), body));
}

function explain(condition, witness) {
  const most = 40;
  const { string, steps } = witness;
  const last = steps.at(-1);
  const picture = element("figure", {}, ...figure(condition, last));
  if (witness.place) return [element("p", {}, "Fails at ", code(witness.place)), element("div", { class: "witness" }, picture)];
  const stepped = steps.every((step) => step.terms);
  return [
    element("p", {}, "Fails at s = ", code(word(string, string.length, most)), last.event && ", σ = ", last.event && code(last.event),
      element("span", { class: "muted" }, witness.shortest ? " (a shortest witness)" : " (there may be a shorter witness)")),
    string.length > most && element("details", {}, element("summary", {}, `All ${count(string.length, "event")}`), code(string.join(" "))),
    element("div", { class: "witness" },
      stepped ? stepTable(condition, witness, picture) : element("p", { class: "muted" }, "The stored result holds only the last step; a run with --journal stores them all."),
      picture),
  ];
}

// listing shows a table of texts under a sentence.
function listing({ title, heads, rows }) {
  const entry = (text, i) => (heads?.[i] === "holds" ? element("td", { class: `tone ${text === "true" ? "holds" : "fails"}` }, text) : cell(text));
  const entries = (row) => (heads && row.length === 1 ? [element("td", { colspan: heads.length, class: "muted" }, row[0])] : row.map(entry));
  return element("div", { class: "listing" }, element("p", { class: "muted" }, title),
    rows && element("div", { class: "rows", tabindex: "0" }, element("table", {},
      heads && element("thead", {}, element("tr", {}, ...heads.map((head) => element("th", { scope: "col" }, head)))),
      element("tbody", {}, ...rows.map((row) => element("tr", {}, ...entries(row)))))));
}

function outcomeSection(outcome) {
  const condition = outcome.condition ?? conditions.find(({ property }) => property === outcome.property);
  return element("article", {},
    element("h3", {}, condition.title ?? outcome.property, badge(outcome),
      element("span", { class: "muted" }, formula(`${condition.left} ${condition.relation} ${condition.right}`)),
      outcome.expected && element("span", { class: "muted" }, `(expected: ${outcome.expected})`)),
    outcome.reason && element("p", {}, outcome.reason),
    outcome.blocking && element("p", {}, outcome.blocking),
    outcome.components && element("p", { class: "callout fails" }, outcome.components),
    ...(outcome.witness ? explain(condition, outcome.witness) : []),
    outcome.listings && element("div", { class: "listings" }, ...outcome.listings.map(listing)));
}

function showDetail(pane, row, detail) {
  const facts = [detail.engine && `${detail.engine} engine`, row.states !== undefined && count(row.states, "state"),
    duration(row.seconds), detail.set, detail.grid && `degrees rounded to multiples of ${detail.grid}`,
    detail.levels && `shapes cut at ${count(detail.levels, "level")}`, detail.by_states && "judged by states", row.relaxed, detail.reachable];
  const outcomes = (detail.outcomes ?? []).toSorted((a, b) => !a.witness - !b.witness);
  pane.replaceChildren(
    element("div", {}, element("h2", {}, row.path), element("p", { class: "muted" }, badge(row), " ", facts.filter(Boolean).join(" · "))),
    ...(row.note ? [element("p", { class: `callout ${row.verdict}` }, code(row.note))] : []),
    ...(detail.note ? [element("p", { class: "muted" }, detail.note)] : []),
    ...(detail.caveats ?? []).map((text) => element("p", { class: "callout unknown" }, "Caveat: ", text)),
    ...(detail.warnings ?? []).map((text) => element("p", { class: "callout unknown" }, "Warning: ", code(text))),
    ...(detail.conclusions ?? []).map((text) => element("p", { class: "callout" }, formula(text))),
    ...outcomes.map(outcomeSection));
  pane.scrollTop = 0;
  for (const box of pane.querySelectorAll(".scroll")) box.scrollTop = box.scrollHeight;
}
