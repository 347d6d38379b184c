// Ties the controls to the diagram and the map, and lays the page out for paper.

const [PAPER_WIDTH, PAPER_HEIGHT] = [965, 1370];
const SMALLEST_SHEET = 0.7;
const controls = document.querySelector(".controls");
const [lineChoice, stretchChoice, periodChoice] = controls.querySelectorAll("select");
const [oppositeChoice, busChoice] = controls.querySelectorAll("[type=checkbox]");
const diagramView = new DiagramView(document.getElementById("diagram"));
const mapView = new MapView(document.getElementById("map"), chooseLine);
const casesAPeriod = drawing.cases.length / periodChoice.length;
const chosenTimings = () =>
  drawing.cases[periodChoice.selectedIndex * casesAPeriod + +document.querySelector("[name=case]:checked").value];
const pageWidth = () => Math.max(document.querySelector("main").clientWidth, 560);

function update(keepView) {
  const diagram = chosenTimings().diagrams[lineChoice.value];
  if (diagram) {
    oppositeChoice.disabled = diagram.directions.length < 2;
    const stretch = stretchesOf(diagram)[stretchChoice.selectedIndex - 1];
    const shown = { opposite: oppositeChoice.checked, buses: busChoice.checked, stretch, keepView };
    diagramView.show(diagram, pageWidth(), { ...shown, timings: chosenTimings().name });
  }
  mapView.show(chosenTimings(), lineChoice.value);
}

function chooseLine(index) {
  const diagram = chosenTimings().diagrams[index];
  const names = ["Whole line", ...(diagram ? stretchesOf(diagram) : []).map((stretch) => stretch.name)];
  lineChoice.value = index;
  stretchChoice.replaceChildren(...names.map((name) => new Option(name)));
  stretchChoice.selectedIndex = diagram?.selection ? 1 : 0;
  stretchChoice.hidden = names.length === 1;
  update(false);
}

/** The chosen line under all timings, then each line that no earlier diagram shows in full, if any of it is selected. */
function drawEveryDiagram(parent) {
  const timings = chosenTimings();
  const shown = new Set();
  const draw = ({ name, diagrams }, index) => {
    const { directions } = diagrams[index];
    const stretches = stretchesOf(diagrams[index]).slice(0, diagrams[index].selection ? 1 : undefined);
    for (const stretch of stretches.length ? stretches : [null]) {
      const block = html("div", parent, { class: "whole" });
      const options = { buses: busChoice.checked, stretch, timings: name, onPaper: true };
      new DiagramView(block).show(diagrams[index], PAPER_WIDTH, options);
    }
    for (const { line, stop_lines: stopLines } of directions) shown.add(`${stopLines.length} ${line}`);
  };
  if (lineChoice.value) for (const each of drawing.cases) draw(each, lineChoice.value);
  timings.diagrams.forEach(({ directions: [{ line, stop_lines: stopLines }] }, index) => {
    const selected = stopLines.some(({ signal }) => drawing.selected.includes(signal));
    if (selected && stopLines.length > 1 && !shown.has(`${stopLines.length} ${line}`)) draw(timings, index);
  });
}

/** Shrinks each sheet that is longer than a page. The first shares its page with the section's heading. */
function fitSheets() {
  const sheets = [...document.querySelectorAll(".sheet")];
  for (const sheet of sheets) sheet.style.cssText = `width: ${PAPER_WIDTH}px`;
  const shares = sheets.map((sheet, index) => (PAPER_HEIGHT - (index ? 30 : 160)) / sheet.offsetHeight);
  sheets.forEach((sheet, index) => (sheet.style.cssText = `--fit: ${clamp(shares[index], SMALLEST_SHEET, 1)}`));
}

controls.addEventListener("change", ({ target }) =>
  target === lineChoice ? chooseLine(target.value) : update(target !== stretchChoice && target !== periodChoice),
);
for (const link of document.querySelectorAll("[data-line]")) {
  link.addEventListener("click", () => chooseLine(link.dataset.line));
}
addEventListener("resize", () => {
  if (pageWidth() === mapView.width) return;
  mapView.fit(pageWidth());
  update(true);
});
addEventListener("beforeprint", () => {
  const folded = [...document.querySelectorAll("details:not([open])")];
  const paper = document.getElementById("every-diagram");
  for (const each of folded) each.open = true;
  fitSheets();
  paper.replaceChildren();
  drawEveryDiagram(paper);
  const restore = () => {
    for (const each of folded) each.open = false;
    paper.replaceChildren();
  };
  addEventListener("afterprint", restore, { once: true });
});
mapView.fit(pageWidth());
chooseLine(lineChoice.value);
