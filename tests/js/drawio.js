// Runs in a browser after mxClient.js: opens a draw.io file, and says what mxGraph has made of it.
// `moves` lists the cells to drag first, as [id, dx, dy].
function openDrawio(xml, moves) {
  const graph = new mxGraph(document.body.appendChild(document.createElement("div")));
  const model = graph.getModel();
  const attribute = (cell, name) => (mxUtils.isNode(cell.value) ? cell.getAttribute(name) : null);
  // draw.io differs from its library in these ways.
  graph.resetEdgesOnMove = false;
  graph.isHtmlLabel = (cell) => graph.getCellStyle(cell).html == 1;
  graph.convertValueToString = (cell) => attribute(cell, "label") ?? cell.value ?? "";

  const file = mxUtils.parseXml(xml);
  new mxCodec(file).decode(file.querySelector("mxfile > diagram > mxGraphModel"), model);
  for (const [id, dx, dy] of moves) {
    graph.moveCells([model.getCell(id)], dx, dy);
  }

  const shownText = (html) => {
    const element = document.createElement("div");
    element.innerHTML = html.replaceAll("<br>", "\n");
    return element.textContent;
  };
  return model.getDescendants(graph.getDefaultParent()).slice(1).map((cell) => {
    const state = graph.view.getState(cell);
    return {
      id: cell.id,
      parent: cell.parent.id,
      ends: cell.edge ? [cell.source.id, cell.target.id] : null,
      box: [state.x, state.y, state.x + state.width, state.y + state.height],
      points: state.absolutePoints?.map((point) => [point.x, point.y]),
      style: state.style,
      text: state.text ? shownText(state.text.value) : "",
      textAt: state.text ? [state.text.bounds.x, state.text.bounds.y] : null,
      tooltip: shownText(attribute(cell, "tooltip") ?? ""),
      link: attribute(cell, "link"),
    };
  });
}
