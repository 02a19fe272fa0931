// A recorded run: the state after any step, and that step in words. The format is in playing.py.
const listed = (words, most = 8) => {
  const shown = words.length > most ? [...words.slice(0, most), `${words.length - most} more`] : words;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : shown.join("");
};

class Run {
  constructor(data) {
    Object.assign(this, data);
    this.names = data.board.names.map((name, x) => (name === 0 ? `X${x}` : name));
    this.steps = data.steps.map(([kind, file, line, node, changes = [], looked = [], waiting = [], conflicts = 0]) =>
      ({ kind, file, line, node, changes, looked, waiting, conflicts }));
    this.last = this.steps.length - 1;
    this.index = Infinity;
  }

  values(x) { return this.board.values[this.board.domains[x]]; }
  pair(x, a) { return `${this.names[x]} = ${this.values(x)[a]}`; }
  has(x, a) { return ((this.masks[x] >> BigInt(a)) & 1n) === 1n; }
  get step() { return this.steps[this.index]; }
  get isAtFault() { return this.fault?.step === this.index; }

  members(mask) {
    return [...mask.toString(2)].toReversed().flatMap((bit, a) => (bit === "1" ? [a] : []));
  }

  goTo(index) {
    if (index < this.index) {
      this.masks = this.names.map(() => 0n);
      this.picks = this.names.map(() => -1);
      this.clashes = this.names.map(() => new Set());
      this.index = -1;
    }
    while (this.index < index) this.advance();
  }

  advance() {
    this.index += 1;
    const { kind, changes, waiting, looked } = this.step;
    this.before = new Map();
    for (const [x, hex, pick, ...clashing] of changes) {
      if (kind !== "start") this.before.set(x, { mask: this.masks[x], pick: this.picks[x] });
      this.masks[x] = BigInt(`0x${hex}`);
      this.picks[x] = pick;
      for (const y of this.clashes[x]) this.clashes[y].delete(x);
      this.clashes[x] = new Set(clashing);
      for (const y of clashing) this.clashes[y].add(x);
    }
    if (kind === "revise") this.waiting = waiting;
    else if (!looked.length) this.waiting = null;
    if (kind === "start") this.startMasks = [...this.masks];
  }

  // How a value is drawn: picked, left, going (in this step), back (likewise) or gone.
  look(x, a) {
    const old = this.before.get(x), had = old && ((old.mask >> BigInt(a)) & 1n) === 1n;
    const isBlamed = this.isAtFault && this.fault.values.some(([y, b]) => x === y && a === b);
    let look = this.has(x, a) ? "left" : "gone";
    if (this.picks[x] === a) look = "picked";
    else if (old && this.picks[x] < 0 && had !== this.has(x, a)) look = had ? "going" : "back";
    return isBlamed ? `${look} blamed` : look;
  }

  // How a variable is drawn.
  mood(x) {
    const { looked, kind } = this.step;
    return [
      this.picks[x] >= 0 && "assigned",
      kind !== "end" && looked.includes(x) && "looked",
      this.before.has(x) && "changed",
      (this.masks[x] === 0n || this.clashes[x].size > 0) && "trouble",
    ].filter(Boolean).join(" ");
  }

  sentence() {
    const { kind, looked, line } = this.step, names = looked.map((x) => this.names[x]);
    if (kind === "start") return `${this.call || "The call"} starts.`;
    if (kind === "end") return this.ending;
    if (kind === "line") return `Line ${line} runs.`;
    if (kind === "look") return `It checks the constraint on ${listed(names)}.`;
    if (kind === "revise") return `It looks at the arc (${names.join(", ")}).`;
    return (kind === "rest" ? "Many steps later: " : "") + this.changesInWords();
  }

  changesInWords() {
    const undone = [], chosen = [], domains = [];
    for (const [x, old] of this.before) {
      const name = this.names[x], pick = this.picks[x], mask = this.masks[x];
      const spelled = (bits) => listed(this.members(bits).map((a) => this.values(x)[a]));
      if (pick >= 0) {
        const clashing = [...this.clashes[x]].map((y) => this.pair(y, this.picks[y]));
        const verb = old.pick < 0 ? "Assign" : old.pick === pick ? "Keep" : "Change to";
        chosen.push(`${verb} ${this.pair(x, pick)}${clashing.length ? `, which conflicts with ${listed(clashing, 3)}` : ""}.`);
        continue;
      }
      if (old.pick >= 0) undone.push(`Undo ${this.pair(x, old.pick)}.`);
      if (mask & ~old.mask) domains.push(`${name} gets ${spelled(mask & ~old.mask)} back.`);
      if (old.mask & ~mask) domains.push(`${name} loses ${spelled(old.mask & ~mask)}${mask ? "" : ", and is now empty"}.`);
    }
    const all = [...undone, ...chosen, ...domains];
    return all.slice(0, 6).join(" ") + (all.length > 6 ? ` And ${all.length - 6} more changes.` : "");
  }
}
