// The pictures. Each is built once, and gives a function that shows the run's present step.
const filled = (node, parent, attributes, text) => {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  if (text !== undefined) node.textContent = text;
  parent?.append(node);
  return node;
};
const html = (tag, parent, attributes = {}, text = undefined) => filled(document.createElement(tag), parent, attributes, text);
const svg = (tag, parent, attributes = {}, text = undefined) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), parent, attributes, text);
const canvas = (parent, width, height, label, scale = 1.25) =>
  svg("svg", parent, { viewBox: `0 0 ${width} ${height}`, width: width * scale, role: "img", "aria-label": label });
const dress = (node, classes) => {
  if (node.getAttribute("class") !== classes) node.setAttribute("class", classes);
};
const each = (updates) => () => updates.forEach((update) => update());

function arrowOn(picture, run, placeOf) {
  const arrow = svg("path", picture, { class: "arrow" });
  return () => {
    const { looked, kind } = run.step;
    const ends = kind !== "end" && looked.length === 2 && placeOf(...looked);
    if (!ends) return arrow.setAttribute("d", "");
    const [[x1, y1], [x2, y2]] = ends, angle = Math.atan2(y2 - y1, x2 - x1);
    const barb = (turn) => `M${x2} ${y2}L${x2 - 11 * Math.cos(angle + turn)} ${y2 - 11 * Math.sin(angle + turn)}`;
    return arrow.setAttribute("d", `M${x1} ${y1}L${x2} ${y2}${run.waiting ? barb(0.45) + barb(-0.45) : ""}`);
  };
}

// On a ring while that is readable, and else in rows.
function graphSpots(count, width) {
  if (count > 10) {
    const columns = Math.ceil(Math.sqrt(count * 80 / (width + 24)) * 1.1);
    return Array.from({ length: count }, (_, x) => {
      const row = Math.floor(x / columns);
      return [(x % columns + (row % 2) / 2) * (width + 24), row * 76];
    });
  }
  const radius = count === 1 ? 0 : Math.max(78, 15 * count), stretch = Math.max(1.25, width / 70);
  const start = count === 2 ? Math.PI : -Math.PI / 2 - (count % 2 ? 0 : Math.PI / count);
  return Array.from({ length: count }, (_, x) => {
    const angle = start + 2 * Math.PI * x / count;
    return [stretch * radius * Math.cos(angle), radius * Math.sin(angle)];
  });
}

function graphBoard(parent, run) {
  const MOST_VALUES = 12;
  const names = run.names.slice(0, run.board.drawn), shown = (x) => run.values(x).slice(0, MOST_VALUES);
  const letters = Math.max(...names.map((name, x) => Math.max(name.length, shown(x).join(" ").length + 2 * (run.values(x).length > MOST_VALUES))));
  const width = Math.max(52, 8.6 * letters + 18), raw = graphSpots(names.length, width);
  const [left, top] = [0, 1].map((axis) => Math.min(...raw.map((spot) => spot[axis])));
  const spots = raw.map(([x, y]) => [x - left + width / 2 + 30, y - top + 44]);
  const [right, bottom] = [0, 1].map((axis) => Math.max(...spots.map((spot) => spot[axis])));
  const picture = canvas(parent, right + width / 2 + 30, bottom + 44, "The constraint graph, with the values of each variable");
  const updates = [], isSparse = run.board.links.length <= 12;
  for (const [text, ...scope] of run.board.links) {
    const [x, y] = [0, 1].map((axis) => scope.reduce((sum, one) => sum + spots[one][axis], 0) / scope.length);
    const group = svg("g", picture);
    for (const one of scope) svg("line", group, { x1: x, y1: y, x2: spots[one][0], y2: spots[one][1] });
    // Diagonals cross in the middle, so their labels go nearer to one end.
    const gap = Math.abs(scope[0] - scope.at(-1)), isDiagonal = scope.length === 2 && gap > 1 && gap < names.length - 1;
    const end = Math.min(...scope) % 2 ? Math.max(...scope) : Math.min(...scope);
    const at = [x, scope.length === 1 ? y - 33 : y].map((middle, axis) => middle + (isDiagonal ? 0.3 * (spots[end][axis] - middle) : 0));
    if (isSparse || scope.length !== 2) svg("text", group, { x: at[0], y: at[1], "font-size": 12 }, text);
    updates.push(() => {
      const { looked, kind } = run.step;
      const isLooked = kind !== "end" && looked.length === scope.length && scope.every((one) => looked.includes(one));
      const isBroken = scope.length > 1 && scope.slice(1).every((one) => run.clashes[scope[0]].has(one));
      dress(group, `link${isSparse ? "" : " faint"}${isLooked ? " looked" : ""}${isBroken ? " trouble" : ""}`);
    });
  }
  updates.push(arrowOn(picture, run, (from, to) => {
    if (!spots[from] || !spots[to]) return null;
    const [dx, dy] = [0, 1].map((axis) => spots[to][axis] - spots[from][axis]);
    const share = Math.min((width / 2 + 4) / Math.abs(dx), 28 / Math.abs(dy));
    return [spots[from], [spots[to][0] - share * dx, spots[to][1] - share * dy]];
  }));
  for (const label of picture.querySelectorAll("text")) filled(label, picture, { class: "rule" });  // over the arrow
  names.forEach((name, x) => {
    const group = svg("g", picture, { transform: `translate(${spots[x]})` });
    svg("rect", group, { x: -width / 2, y: -24, width, height: 48, rx: 10 });
    svg("text", group, { y: -10, class: "name" }, name);
    const row = svg("text", group, { y: 11 });
    const values = shown(x).map((value, a) => { row.append(a ? " " : ""); return svg("tspan", row, {}, value); });
    const more = svg("tspan", row);
    updates.push(() => {
      dress(group, `variable ${run.mood(x)}`);
      values.forEach((value, a) => dress(value, `value ${run.look(x, a)}`));
      more.textContent = run.picks[x] >= MOST_VALUES ? ` ${run.values(x)[run.picks[x]]}` : " …".repeat(run.values(x).length > MOST_VALUES);
    });
  });
  if (names.length < run.names.length) html("p", parent, { class: "soft" }, `The first ${names.length} of ${run.names.length} variables are drawn.`);
  return each(updates);
}

function queensBoard(parent, run) {
  const side = run.names.length, cell = Math.min(44, 400 / side), hasSquares = side <= 32, margin = hasSquares ? 30 : 0;
  const picture = canvas(parent, side * cell + margin + 2, side * cell + margin + 2, "The board, with a row for each queen", 1);
  const middle = (place) => margin + (place + 0.5) * cell, columnOf = (x) => Number(run.values(x)[run.picks[x]]);
  svg("rect", picture, { class: "square", x: margin, y: margin, width: side * cell, height: side * cell });
  const updates = run.names.flatMap((name, x) => {
    if (!hasSquares) return [];
    const size = Math.min(13, cell * 0.7), y = margin + x * cell;
    svg("text", picture, { x: 14, y: middle(x), "font-size": size, class: "axis" }, name);
    svg("text", picture, { x: middle(x), y: 18, "font-size": size, class: "axis" }, x);
    for (let column = x % 2; column < side; column += 2) svg("rect", picture, { class: "square dark", x: margin + column * cell, y, width: cell, height: cell });
    const row = svg("rect", picture, { x: margin, y, width: side * cell, height: cell });
    const marks = run.values(x).map((value) => svg("text", picture, { x: middle(Number(value)), y: middle(x), "font-size": cell * 0.55 }));
    return () => {
      dress(row, `row ${run.mood(x)}`);
      marks.forEach((mark, a) => {
        const look = run.look(x, a);
        dress(mark, `value mark ${look}`);
        mark.textContent = run.picks[x] >= 0 || run.mode === "local" ? "" : run.has(x, a) ? "•" : "×";
      });
    };
  });
  const spot = (x) => `${middle(columnOf(x))} ${middle(x)}`;
  const attacks = svg("path", picture, { class: "attack" });
  const queens = run.names.map(() => svg("text", picture, { "font-size": Math.max(5, cell * 0.8) }));
  return each([...updates, () => {
    attacks.setAttribute("d", run.clashes.flatMap((others, x) => [...others].map((y) => `M${spot(x)}L${spot(y)}`)).join(""));
    queens.forEach((queen, x) => filled(queen, null, run.picks[x] < 0 ? {} : { x: middle(columnOf(x)), y: middle(x), class: `queen ${run.mood(x)}` }, run.picks[x] < 0 ? "" : "♛"));
  }]);
}

// Sudoku and Futoshiki: a cell shows its digit, or the digits that it has left.
function digitsBoard(parent, run) {
  const side = Math.round(Math.sqrt(run.names.length)), across = Math.ceil(Math.sqrt(side));
  const isSudoku = run.board.family === "sudoku", cell = 48, pitch = isSudoku ? cell : cell + 18;
  const whole = side * pitch - (pitch - cell) + 4, picture = canvas(parent, whole, whole, "The grid, with the digits that each cell has left", 1.05);
  const middle = (x) => [x % side, Math.floor(x / side)].map((place) => 2 + place * pitch + cell / 2);
  const updates = run.names.map((_, x) => {
    const group = svg("g", picture, { transform: `translate(${middle(x)})` }), isGiven = run.values(x).length === 1;
    svg("rect", group, { x: -cell / 2, y: -cell / 2, width: cell, height: cell });
    const offset = (place) => (place + 0.5 - across / 2) * (cell - 4) / across;
    const small = run.values(x).map((digit) =>
      svg("text", group, { x: offset((digit - 1) % across), y: offset(Math.floor((digit - 1) / across)), "font-size": 36 / across }, digit));
    const large = svg("text", group, { "font-size": 26 });
    return () => {
      const a = isGiven && run.has(x, 0) ? 0 : run.picks[x];
      dress(group, `variable cell ${run.mood(x)}`);
      filled(large, null, { class: isGiven ? "name" : `value ${a < 0 ? "" : run.look(x, a)}` }, a < 0 ? "" : run.values(x)[a]);
      small.forEach((digit, b) => dress(digit, a < 0 ? `value pencil ${run.look(x, b)}` : "value pencil gone"));
    };
  });
  for (let box = 0; box < (isSudoku ? 9 : 0); box += 1) {
    svg("rect", picture, { class: "box", x: 2 + (box % 3) * 3 * cell, y: 2 + Math.floor(box / 3) * 3 * cell, width: 3 * cell, height: 3 * cell });
  }
  for (const [, smaller, larger] of run.board.links) {
    const [[x1, y1], [x2, y2]] = [middle(smaller), middle(larger)], turn = Math.atan2(y2 - y1, x2 - x1) * 180 / Math.PI;
    svg("path", picture, { class: "box", d: "M4 -6L-4 0L4 6", transform: `translate(${(x1 + x2) / 2} ${(y1 + y2) / 2}) rotate(${turn})` });
  }
  return each([...updates, arrowOn(picture, run, (from, to) => [middle(from), middle(to)])]);
}

function crosswordBoard(parent, run) {
  const { squares } = run.board, cell = 34, owners = new Map();
  squares.forEach((own, x) => own.forEach((square, place) => owners.set(`${square}`, [...owners.get(`${square}`) ?? [], [x, place]])));
  const [rows, columns] = [0, 1].map((axis) => Math.max(...squares.flat().map((square) => square[axis])) + 1);
  const picture = canvas(parent, columns * cell + 4, rows * cell + 4, "The crossword grid", 1.1);
  const updates = [...owners.values()].map((slots) => {
    const [row, column] = squares[slots[0][0]][slots[0][1]], first = slots.find(([, place]) => place === 0);
    const group = svg("g", picture, { transform: `translate(${2 + column * cell} ${2 + row * cell})` });
    svg("rect", group, { width: cell, height: cell });
    if (first) svg("text", group, { x: 7, y: 7, "font-size": 9, class: "axis" }, parseInt(run.names[first[0]], 10) || "");
    const letter = svg("text", group, { x: cell / 2, y: cell / 2 + 2, class: "name" });
    return () => {
      dress(group, `variable cell ${slots.map(([x]) => run.mood(x)).join(" ")}`);
      letter.textContent = [...new Set(slots.flatMap(([x, place]) => run.values(x)[run.picks[x]]?.[place] ?? []))].join("/");
    };
  });
  const list = html("dl", parent, { class: "words" });
  return each([...updates, ...run.names.map((name, x) => {
    const title = html("dt", list, {}, name), row = html("dd", list);
    const words = run.values(x).map((word) => { row.append(" "); return html("span", row, {}, word); });
    return () => {
      dress(title, run.mood(x));
      words.forEach((word, a) => dress(word, `value ${run.look(x, a)}`));
    };
  })]);
}

function boardOf(parent, run) {
  const boards = { graph: graphBoard, queens: queensBoard, sudoku: digitsBoard, futoshiki: digitsBoard, crossword: crosswordBoard };
  return run.names.length ? boards[run.board.family](parent, run) : () => {};
}

// A small tree is laid out once, so that it grows in place. Of a large one, the latest part is drawn.
function treeOf(parent, run, goTo) {
  const MOST_NODES = 140, MOST_LEVELS = 40, LEVEL = 34;
  const all = Object.entries(run.nodes).map(([id, [above, x, a, made, undone]]) => ({ id: Number(id), above, label: run.pair(x, a).replace(" = ", "="), made, undone }));
  const byId = new Map(all.map((node) => [node.id, node])), parents = new Set(all.map((node) => node.above));
  const width = 7 * all.reduce((most, node) => Math.max(most, node.label.length), 5) + 12;
  const picture = svg("svg", parent, { role: "img", "aria-label": "The search tree" });
  const latest = () => {
    const chosen = new Set(all.filter((node) => node.made <= run.index).slice(-MOST_NODES / 2));
    for (const start of Array.from(chosen)) {
      let node = start;
      for (let level = 0; node && level < MOST_LEVELS; level += 1, node = byId.get(node.above)) chosen.add(node);
    }
    return [...chosen].toSorted((one, other) => one.id - other.id);
  };
  return () => {
    const nodes = all.length <= MOST_NODES ? all : latest(), ids = new Set(nodes.map((node) => node.id));
    const top = { id: -1, label: nodes.every((node) => node.above < 0 || ids.has(node.above)) ? "start" : "…", made: 0, undone: -1 };
    const root = d3.stratify().id((node) => `n${node.id}`).parentId((node) => (node === top ? null : `n${ids.has(node.above) ? node.above : -1}`))([top, ...nodes]);
    const placed = d3.tree().nodeSize([width + 6, LEVEL]).separation(() => 1)(root).descendants();
    const xs = placed.map((node) => node.x), left = Math.min(...xs) - width / 2 - 3;
    const size = { width: Math.max(...xs) + width / 2 + 3 - left, height: root.height * LEVEL + 30 };
    filled(picture, null, { ...size, viewBox: `${left} -15 ${size.width} ${size.height}` }, "");
    const edges = svg("g", picture);
    for (const { x, y, data, parent: above } of placed.filter((node) => node.data.made <= run.index)) {
      const isUndone = data.undone >= 0 && data.undone <= run.index, isHere = data.id === run.step.node;
      const classes = `choice${isUndone ? " undone" : ""}${isUndone && !parents.has(data.id) ? " dead" : ""}${isHere ? " here" : ""}`;
      if (above) svg("line", edges, { class: classes, x1: above.x, y1: above.y + 10, x2: x, y2: y - 10 });
      const group = svg("g", picture, { class: classes, transform: `translate(${x} ${y})` });
      svg("rect", group, { x: -width / 2, y: -10, width, height: 20, rx: 10 });
      svg("text", group, {}, data.label);
      group.addEventListener("click", () => goTo(data.made));
      if (isHere) parent.scrollTo(x - left - parent.clientWidth / 2, y + 60 - parent.clientHeight);
    }
  };
}

function chartOf(parent, run) {
  let conflicts = 0;
  const counts = run.steps.map((step) => (conflicts = step.changes.length ? step.conflicts : conflicts));
  const most = counts.reduce((one, other) => Math.max(one, other), 1);
  const picture = canvas(parent, 400, 110, "The number of conflicts over time", 1.2);
  const x = (index) => 30 + 362 * index / Math.max(1, run.last), y = (count) => 98 - 78 * count / most;
  const turns = counts.flatMap((count, index) => (count === counts[index - 1] ? [] : `H${x(index)}V${y(count)}`));
  for (const count of [0, most]) svg("text", picture, { class: "axis", x: 13, y: y(count), "font-size": 11 }, count);
  svg("path", picture, { class: "frame", d: "M30 16V98H392" });
  svg("path", picture, { class: "curve", d: `M30 ${y(counts[0])}${turns.join("")}H392` });
  const dot = svg("circle", picture, { r: 4.5 }), now = svg("text", picture, { x: 210, y: 8, "font-size": 12 });
  return () => {
    filled(dot, null, { cx: x(run.index), cy: y(counts[run.index]) });
    now.textContent = `Conflicts now: ${counts[run.index]}`;
  };
}
