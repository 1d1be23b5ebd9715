// Draws GC3, which gc3 book writes to data.js. The address holds the state of the controls.
(function () {
  const element = (name) => document.getElementById(`explorer-${name}`);
  const distinct = (values) => [...new Set(values)];
  const record = (columns, row) => Object.fromEntries(columns.map((name, i) => [name, row[i]]));
  const pointsOf = ({ columns, data }) => data.map((row) => record(columns, row));
  const levels = GC3.budgets.map((table) => ({ budget: table.budget, points: pointsOf(table) }));
  const full = levels.at(-1);

  function offer(select, values, chosen) {
    select.replaceChildren(...values.map((value) => new Option(value)));
    if (values.map(String).includes(chosen)) select.value = chosen;
  }

  const boxes = GC3.solvers.map((solver) => {
    const box = Object.assign(document.createElement("input"), { type: "checkbox" });
    const label = document.createElement("label");
    label.append(box, ` ${solver.label}`);
    element("solvers").append(label);
    return box;
  });

  function hover(solver, point) {
    const unknown = point.sr === 0 ? "no success" : "not reported";
    const aes = point.aes === null ? unknown : Math.round(point.aes).toLocaleString("en");
    const time = point.seconds === null ? "" : `${point.seconds.toPrecision(2)} CPU seconds a run<br>`;
    return (
      `<b>${solver.markup}</b>, p=${point.p}<br>` +
      `SR ${point.sr.toFixed(3)} [${point.sr_low.toFixed(3)}, ${point.sr_high.toFixed(3)}]<br>` +
      `AES ${aes}<br>${time}${point.runs} runs on ${point.graphs} graphs`
    );
  }

  function trace(solver, points, measure) {
    const own = [...points].sort((a, b) => a.p - b.p);
    const value = (point) => {
      if (hollow(point)) return point.budget;
      const isCount = (measure === "aes" || measure === "ert") && point[measure] !== null;
      return isCount ? Math.max(point[measure], 1) : point[measure];
    };
    const hollow = (point) => measure === "aes" && point.sr === 0;
    return {
      name: solver.markup,
      x: own.map((point) => point.p),
      y: own.map(value),
      text: own.map((point) => hover(solver, point)),
      hovertemplate: "%{text}<extra></extra>",
      mode: "lines+markers",
      line: { color: solver.color },
      marker: { size: 8, symbol: own.map((point) => solver.symbol + (hollow(point) ? "-open" : "")) },
    };
  }

  function stars(shown, measure) {
    const solverOf = (stated) => shown.find((solver) => solver.label === stated.solver);
    const own = GC3.paper.filter((stated) => isChosen(stated) && solverOf(stated));
    return {
      name: "a value in the paper's text",
      x: own.map((stated) => stated.p),
      y: own.map((stated) => (measure === "sr" ? stated.sr : 1 - stated.sr)),
      text: own.map((stated) => `The paper's ${stated.solver}, p=${stated.p}<br>SR ${stated.sr}`),
      hovertemplate: "%{text}<extra></extra>",
      mode: "markers",
      marker: {
        symbol: "star",
        size: 13,
        color: own.map((stated) => solverOf(stated).color),
        line: { color: "black", width: 1 },
      },
    };
  }

  const hasSize = (point) => String(point.n) === element("size").value;
  const isChosen = (point) => hasSize(point) && point.family === element("family").value;
  const families = () => distinct(full.points.filter(hasSize).map((point) => point.family));

  const isShare = (measure) => measure === "sr" || measure === "er";

  function plot(chart, traces, measures, title) {
    const scale = isShare(measures.value)
      ? { range: [-0.04, 1.04] }
      : { type: "log", dtick: 1, exponentformat: "none" };
    const layout = {
      title: { text: title, font: { size: 14 } },
      margin: { t: 40, r: 10 },
      showlegend: true,
      legend: { itemclick: false, itemdoubleclick: false, orientation: "h", y: -0.2 },
      xaxis: { title: { text: "edge density p" } },
      yaxis: { title: { text: measures.selectedOptions[0].text }, automargin: true, ...scale },
    };
    Plotly.react(element(chart), traces, layout, { responsive: true, displayModeBar: false });
  }

  function whyLeftOut(points, measure) {
    const why = (point) => {
      if (point[measure] !== null || (measure === "aes" && point.sr === 0)) return null;
      if (measure.endsWith("seconds") && point.seconds === null) {
        return "this budget cuts some of their runs short, and only the time of a whole run is stored";
      }
      if (point.sr === 0) return "no run succeeded there, so the effort for a success is unknown";
      return "their algorithm does not report its evaluations";
    };
    const causes = points.map(why).filter(Boolean);
    const reasons = distinct(causes).map((cause) => {
      const count = causes.filter((other) => other === cause).length;
      return `${count} of ${points.length} points are left out, since ${cause}.`;
    });
    return reasons.join(" ");
  }

  function draw() {
    const level = levels[element("budget").value];
    const budget = level.budget.toLocaleString("en");
    const measure = element("measure").value;
    const shown = GC3.solvers.filter((_, index) => boxes[index].checked);
    const own = (solver, { points }) => points.filter((x) => isChosen(x) && x.solver === solver.solver);
    const traces = shown.map((solver) => trace(solver, own(solver, level), measure));
    if (element("paper").checked && isShare(measure) && level === full) {
      traces.push(stars(shown, measure));
    }
    const title = `${element("family").value}, n=${element("size").value}, budget ${budget}`;
    plot("chart", traces, element("measure"), title);
    element("budget-value").textContent = budget;
    const notes = [whyLeftOut(shown.flatMap((solver) => own(solver, level)), measure)];
    for (const solver of shown) {
      if (own(solver, full).length && !own(solver, level).length) {
        notes.push(`${solver.label} is left out, since its runs do not tell what a smaller budget gives.`);
      }
    }
    element("note").textContent = notes.join(" ").trim();
  }

  const chosenSweep = () => GC3.sweeps[element("sweep").selectedIndex];

  function drawSweep() {
    const sweep = chosenSweep();
    const measure = element("sweep-measure").value;
    const chosen = sweep.values[element("value").value];
    const usual = sweep.values[sweep.default];
    const curve = (table, name, color, symbol) =>
      trace({ markup: name, color, symbol }, pointsOf(table), measure);
    const before = curve(usual, `${usual.value}, the default`, "#888888", "square");
    before.line.dash = "dash";
    const after = curve(chosen, chosen.value, sweep.color, "circle");
    if (isShare(measure)) {
      const up = pointsOf(chosen).map((point) => point.sr_high - point.sr);
      const down = pointsOf(chosen).map((point) => point.sr - point.sr_low);
      const [array, arrayminus] = measure === "sr" ? [up, down] : [down, up];
      after.error_y = { array, arrayminus, thickness: 1, width: 0 };
    }
    plot("sweep-chart", [before, after], element("sweep-measure"), `${sweep.name}: ${chosen.value}`);
    element("value-shown").textContent = chosen.value;
    element("value").setAttribute("aria-valuetext", chosen.value);
    element("sweep-note").textContent = whyLeftOut([...new Set([usual, chosen])].flatMap(pointsOf), measure);
  }

  function chooseValue(value) {
    const sweep = chosenSweep();
    const place = sweep.values.findIndex((table) => table.value === value);
    element("value").max = sweep.values.length - 1;
    element("value").value = place < 0 ? sweep.default : place;
  }

  let isSweepUsed = false;

  function save() {
    const state = new URLSearchParams({
      n: element("size").value,
      family: element("family").value,
      measure: element("measure").value,
      budget: levels[element("budget").value].budget,
    });
    GC3.solvers.forEach((solver, i) => boxes[i].checked || state.append("hide", solver.solver));
    if (!element("paper").checked) state.set("paper", "off");
    if (isSweepUsed) {
      state.set("sweep", chosenSweep().name);
      state.set("value", chosenSweep().values[element("value").value].value);
      state.set("shown", element("sweep-measure").value);
    }
    history.replaceState(null, "", `?${state}${hasChoicesInHash() ? "" : location.hash}`);
  }

  // The choices follow "?", as a link to a heading replaces what follows "#". Older bookmarks have them there.
  const hasChoicesInHash = () => location.hash.includes("=");

  // Whatever the address lacks, or has wrong, gets its default.
  function restore() {
    const state = new URLSearchParams((hasChoicesInHash() ? location.hash : location.search).slice(1));
    const sizes = distinct(full.points.map((point) => String(point.n))).sort((a, b) => a - b);
    offer(element("size"), sizes, sizes.includes(state.get("n")) ? state.get("n") : sizes.at(-1));
    offer(element("family"), families(), state.get("family"));
    element("measure").value = state.get("measure");
    element("measure").value ||= "sr";
    const level = levels.find(({ budget }) => String(budget) === state.get("budget")) ?? full;
    element("budget").max = levels.length - 1;
    element("budget").value = levels.indexOf(level);
    const isSaved = state.has("budget") || state.has("hide");
    GC3.solvers.forEach((solver, i) => {
      boxes[i].checked = isSaved ? !state.getAll("hide").includes(solver.solver) : solver.at_first;
    });
    element("paper").checked = state.get("paper") !== "off";
    isSweepUsed = state.has("sweep");
    offer(element("sweep"), GC3.sweeps.map((sweep) => sweep.name), state.get("sweep"));
    chooseValue(state.get("value"));
    element("sweep-measure").value = state.get("shown");
    element("sweep-measure").value ||= "sr";
    draw();
    drawSweep();
    if (hasChoicesInHash()) save();
  }

  function update() {
    offer(element("family"), families(), element("family").value);
    draw();
    save();
  }

  function updateSweep(event) {
    if (event.target === element("sweep")) chooseValue(null);
    isSweepUsed = true;
    drawSweep();
    save();
  }

  for (const button of document.querySelectorAll("button[data-chart]")) {
    const picture = { format: button.dataset.format, filename: "gc3", width: 800, height: 500, scale: 2 };
    button.addEventListener("click", () => Plotly.downloadImage(element(button.dataset.chart), picture));
  }
  element("sweep-measure").innerHTML = element("measure").innerHTML;
  element("sweep-controls").addEventListener("input", updateSweep);
  element("controls").addEventListener("input", update);
  element("solvers").addEventListener("input", update);
  window.addEventListener("hashchange", () => hasChoicesInHash() && restore());
  window.addEventListener("popstate", () => hasChoicesInHash() || save());
  restore();
})();
