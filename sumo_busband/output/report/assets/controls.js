// Ties the controls to the diagram and the map, and lays the page out for paper.

// Sizes are CSS pixels.
const PAPER_WIDTH = 965;
const PAPER_HEIGHT = 1370;
const NARROWEST_PAGE = 560;
// A timing sheet shrinks to fit a page, but not below this share of its size, at which it can still be read.
const SMALLEST_SHEET = 0.7;
// The room that a page keeps above the first timing sheet, for the section's heading, and above each other one.
const ABOVE_FIRST_SHEET = 160;
const ABOVE_SHEET = 30;

const controls = document.querySelector(".controls");
const [lineChoice, stretchChoice, periodChoice] = controls.querySelectorAll("select");
const [oppositeChoice, busChoice] = controls.querySelectorAll("[type=checkbox]");
const diagramView = new DiagramView(document.getElementById("diagram"));
const mapView = new MapView(document.getElementById("map"), chooseLine);
const casesAPeriod = drawing.cases.length / periodChoice.length;
const pageWidth = () => Math.max(document.querySelector("main").clientWidth, NARROWEST_PAGE);

function chosenTimings() {
  const withinPeriod = Number(document.querySelector("[name=case]:checked").value);
  return drawing.cases[periodChoice.selectedIndex * casesAPeriod + withinPeriod];
}

function update({ keepView }) {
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
  const stretches = diagram ? stretchesOf(diagram) : [];
  const names = ["Whole line", ...stretches.map((stretch) => stretch.name)];
  lineChoice.value = index;
  stretchChoice.replaceChildren(...names.map((name) => new Option(name)));
  stretchChoice.selectedIndex = diagram?.selection ? 1 : 0;
  stretchChoice.hidden = names.length === 1;
  update({ keepView: false });
}

/** Only the selection if there is one, or else each stretch of a long line. Null stands for the whole line. */
function stretchesOnPaper(diagram) {
  const stretches = stretchesOf(diagram);
  if (diagram.selection) return [stretches[0]];
  return stretches.length ? stretches : [null];
}

/** The chosen line under all timings, then each line that no earlier diagram shows in full, if any of it is selected. */
function drawEveryDiagram(parent) {
  const timings = chosenTimings();
  const shown = new Set();
  const draw = ({ name, diagrams }, index) => {
    const { directions } = diagrams[index];
    for (const stretch of stretchesOnPaper(diagrams[index])) {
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
  const shares = sheets.map((sheet, index) => {
    const above = index === 0 ? ABOVE_FIRST_SHEET : ABOVE_SHEET;
    return (PAPER_HEIGHT - above) / sheet.offsetHeight;
  });
  sheets.forEach((sheet, index) => (sheet.style.cssText = `--fit: ${clamp(shares[index], SMALLEST_SHEET, 1)}`));
}

controls.addEventListener("change", ({ target }) => {
  if (target === lineChoice) chooseLine(target.value);
  else update({ keepView: target !== stretchChoice && target !== periodChoice });
});
for (const link of document.querySelectorAll("[data-line]")) {
  link.addEventListener("click", () => chooseLine(link.dataset.line));
}
addEventListener("resize", () => {
  if (pageWidth() === mapView.width) return;
  mapView.fit(pageWidth());
  update({ keepView: true });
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
