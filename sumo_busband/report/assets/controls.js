// Ties the controls to the diagram and the map, and lays the page out for paper.

const PAPER_WIDTH = 980;
const [lineChoice, oppositeChoice, busChoice] = ["line", "opposite", "buses"].map((id) => document.getElementById(id));
const diagramView = new DiagramView(document.getElementById("diagram"));
const mapView = new MapView(document.getElementById("map"), chooseLine);
const chosenTimings = () => drawing.cases[document.querySelector("[name=case]:checked").value];
const pageWidth = () => Math.max(document.querySelector("main").clientWidth, 560);

function update(keepView) {
  const diagram = chosenTimings().diagrams[lineChoice.value];
  if (diagram) {
    oppositeChoice.disabled = diagram.directions.length < 2;
    diagramView.show(diagram, pageWidth(), { opposite: oppositeChoice.checked, buses: busChoice.checked, keepView });
  }
  mapView.show(chosenTimings(), lineChoice.value);
}

function chooseLine(index) {
  lineChoice.value = index;
  update(false);
}

function layOut() {
  mapView.fit(pageWidth());
  update(true);
}

/** The chosen line under all timings, then each line that no earlier diagram shows in full. */
function drawEveryDiagram(parent) {
  const timings = chosenTimings();
  const shown = new Set();
  const draw = ({ name, diagrams }, index) => {
    const { directions } = diagrams[index];
    const block = html("div", parent, { class: "whole" });
    html("h3", block, {}, `Line ${directions[0].name}: ${name}`);
    new DiagramView(block).show(diagrams[index], PAPER_WIDTH, { buses: busChoice.checked });
    for (const { line, stop_lines: stopLines } of directions) shown.add(`${stopLines.length} ${line}`);
  };
  if (lineChoice.value) for (const each of drawing.cases) draw(each, lineChoice.value);
  timings.diagrams.forEach(({ directions: [{ line, stop_lines: stopLines }] }, index) => {
    if (stopLines.length > 1 && !shown.has(`${stopLines.length} ${line}`)) draw(timings, index);
  });
}

document.querySelector(".controls").addEventListener("change", (event) => update(event.target !== lineChoice));
for (const link of document.querySelectorAll("[data-line]")) {
  link.addEventListener("click", () => chooseLine(link.dataset.line));
}
addEventListener("resize", () => pageWidth() !== mapView.width && layOut());
addEventListener("beforeprint", () => {
  const folded = [...document.querySelectorAll("details:not([open])")];
  const paper = document.getElementById("every-diagram");
  for (const each of folded) each.open = true;
  paper.replaceChildren();
  drawEveryDiagram(paper);
  const restore = () => {
    for (const each of folded) each.open = false;
    paper.replaceChildren();
  };
  addEventListener("afterprint", restore, { once: true });
});
layOut();
