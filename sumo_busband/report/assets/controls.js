// Ties the controls to the diagram and the map, and lays the page out for paper.

const PAPER_WIDTH = 980;
const controls = document.querySelector(".controls");
const [lineChoice, stretchChoice] = controls.querySelectorAll("select");
const [oppositeChoice, busChoice] = controls.querySelectorAll("[type=checkbox]");
const diagramView = new DiagramView(document.getElementById("diagram"));
const mapView = new MapView(document.getElementById("map"), chooseLine);
const chosenTimings = () => drawing.cases[document.querySelector("[name=case]:checked").value];
const pageWidth = () => Math.max(document.querySelector("main").clientWidth, 560);

function update(keepView) {
  const diagram = chosenTimings().diagrams[lineChoice.value];
  if (diagram) {
    oppositeChoice.disabled = diagram.directions.length < 2;
    const stretch = stretchesOf(diagram)[stretchChoice.selectedIndex - 1];
    const shown = { opposite: oppositeChoice.checked, buses: busChoice.checked, stretch, keepView };
    diagramView.show(diagram, pageWidth(), shown);
  }
  mapView.show(chosenTimings(), lineChoice.value);
}

function chooseLine(index) {
  const diagram = chosenTimings().diagrams[index];
  const names = ["Whole line", ...(diagram ? stretchesOf(diagram) : []).map((stretch) => stretch.name)];
  lineChoice.value = index;
  stretchChoice.replaceChildren(...names.map((name) => new Option(name)));
  stretchChoice.hidden = names.length === 1;
  update(false);
}

/** The chosen line under all timings, then each line that no earlier diagram shows in full. */
function drawEveryDiagram(parent) {
  const timings = chosenTimings();
  const shown = new Set();
  const draw = ({ name, diagrams }, index) => {
    const { directions } = diagrams[index];
    const stretches = stretchesOf(diagrams[index]);
    for (const stretch of stretches.length ? stretches : [null]) {
      const block = html("div", parent, { class: "whole" });
      html("h3", block, {}, `Line ${directions[0].name}${stretch ? `, ${stretch.name}` : ""}: ${name}`);
      new DiagramView(block).show(diagrams[index], PAPER_WIDTH, { buses: busChoice.checked, stretch, onPaper: true });
    }
    for (const { line, stop_lines: stopLines } of directions) shown.add(`${stopLines.length} ${line}`);
  };
  if (lineChoice.value) for (const each of drawing.cases) draw(each, lineChoice.value);
  timings.diagrams.forEach(({ directions: [{ line, stop_lines: stopLines }] }, index) => {
    if (stopLines.length > 1 && !shown.has(`${stopLines.length} ${line}`)) draw(timings, index);
  });
}

controls.addEventListener("change", ({ target }) =>
  target === lineChoice ? chooseLine(target.value) : update(target !== stretchChoice),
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
