// Brings every new player on the page to life. player.py writes their data.
(() => {
  const MILLISECONDS = 1200; // for each step, while playing
  const KEPT_HEIGHT = "32em"; // up to this, no part shrinks again, so the page does not jump

  function add(parent, tag, attributes = {}, text = "") {
    const child = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) child.setAttribute(name, value);
    child.textContent = text; // never HTML, since names and source are the reader's
    return parent.appendChild(child);
  }

  function markSource(box, run, step) {
    box.replaceChildren();
    const source = run.sources[step.source];
    box.hidden = !source?.lines.length;
    source?.lines.forEach((line, index) => {
      const now = step.lines.includes(source.first + index);
      const row = add(box, "div", now ? { class: "gc3-now" } : {}, line.trim() || " ");
      row.style.setProperty("--indent", line.search(/\S|$/)); // a wrapped line hangs from it
    });
    scrollToMark(box);
  }

  function scrollToMark(box) {
    const marked = [...box.querySelectorAll(".gc3-now")];
    if (!marked.length) return;
    const bottom = marked.at(-1).offsetTop + marked.at(-1).offsetHeight;
    box.scrollTop = (marked[0].offsetTop + bottom - box.clientHeight) / 2;
  }

  function unpack(text) {
    const bytes = new Blob([Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))]);
    return new Response(bytes.stream().pipeThrough(new DecompressionStream("deflate"))).json();
  }

  async function start(player) {
    const unpacking = unpack(player.dataset.run); // a browser that cannot do so keeps the still
    player.classList.add("gc3-started");
    const run = await unpacking;
    const last = run.steps.length - 1;
    const root = add(player, "div", { class: "gc3-live" });
    root.setAttribute("role", "group");
    root.setAttribute("aria-label", `A run of ${run.title}. The arrow keys step through it.`);
    root.tabIndex = 0;
    // The controls come first, so that they stay in place when the pictures change in number.
    const controls = add(root, "div", { class: "gc3-controls" });
    const [back, play, next] = ["Back", "Play", "Next"].map((name) =>
      add(controls, "button", { type: "button" }, name),
    );
    const slider = add(controls, "input", { type: "range", max: last, "aria-label": "Step" });
    const count = add(controls, "span", { class: "gc3-count" });
    const says = add(root, "p", { class: "gc3-says", "aria-live": "polite" });
    const panels = add(root, "div", { class: "gc3-panels" });
    const source = add(root, "div", { class: "gc3-source", tabindex: 0, "aria-label": "Source" });
    add(root, "p", { class: "gc3-key" }, run.key);
    new ResizeObserver(() => {
      for (const part of [says, panels]) part.style.minHeight = "";
      scrollToMark(source);
    }).observe(source);
    let timer = null;

    function show(number) {
      slider.value = number; // which keeps it in range
      const step = run.steps[slider.valueAsNumber];
      for (const part of [says, panels]) {
        part.style.minHeight = `min(${getComputedStyle(part).height}, ${KEPT_HEIGHT})`;
      }
      count.textContent = `${slider.valueAsNumber + 1} of ${last + 1}`;
      says.textContent = step.text;
      panels.innerHTML = step.marks.map((mark) => run.marks[mark]).join(""); // escaped in Python
      markSource(source, run, step);
    }

    function pause() {
      clearInterval(timer);
      timer = null;
      play.textContent = "Play";
    }

    function go(number) {
      pause();
      show(number);
    }

    function toggle() {
      if (timer !== null) return pause();
      if (slider.valueAsNumber === last) show(0);
      play.textContent = "Pause";
      timer = setInterval(() => {
        show(slider.valueAsNumber + 1);
        if (slider.valueAsNumber === last || !root.isConnected) pause();
      }, MILLISECONDS);
    }

    back.onclick = () => go(slider.valueAsNumber - 1);
    next.onclick = () => go(slider.valueAsNumber + 1);
    play.onclick = toggle;
    slider.oninput = () => go(slider.valueAsNumber);
    root.onkeydown = (event) => {
      const now = slider.valueAsNumber;
      const goal = { ArrowLeft: now - 1, ArrowRight: now + 1, Home: 0, End: last }[event.key];
      if (event.altKey || event.ctrlKey || event.metaKey) return;
      // The book would turn the page, and JupyterLab would leave the player or edit its cell.
      if (goal !== undefined || [" ", "Enter"].includes(event.key)) event.stopPropagation();
      if (event.target === source) return;
      if (goal !== undefined) go(goal);
      else if (event.key === " " && event.target === root) toggle();
      else return;
      event.preventDefault();
    };
    show(0);
  }

  document.querySelectorAll(".gc3-player:not(.gc3-started)").forEach(start);
})();
