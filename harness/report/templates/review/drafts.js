// What is typed stays in this browser until the server says that it has saved it.
{
  const { owner, home, saved } = document.querySelector("nav").dataset;
  const prefix = `cspgrade draft 1 ${owner} `;  // 1 is the format
  const drafts = (() => { try { return localStorage; } catch { return null; } })();
  const fieldsOf = (form) => [...form.querySelectorAll("[name]:not(button, [type=hidden])")];
  const nameOf = (field) => (field.type === "checkbox" ? `item ${field.value}` : field.name);
  const property = (field) => (field.type === "checkbox" ? "checked" : "value");
  const valuesOf = (form) => Object.fromEntries(fieldsOf(form).map((f) => [nameOf(f), f[property(f)]]));
  const discarder = (key, then) => Object.assign(document.createElement("button"), {
    type: "button", textContent: "Discard", onclick: () => { drafts.removeItem(key); then(); },
  });
  const here = new Set();
  if (saved) drafts?.removeItem(prefix + saved);

  for (const name of drafts ? document.querySelectorAll("[name=draft]") : []) {
    const form = name.form, key = prefix + name.value, stamp = form.elements.stamp;
    const isRefused = "refused" in name.dataset, shown = JSON.stringify(valuesOf(form));
    const note = Object.assign(document.createElement("p"), { className: "notice", hidden: true });
    note.append("Not saved yet. ", discarder(key, () => location.replace(location.href.split("#")[0])));
    form.append(note);
    const keep = () => {
      const values = valuesOf(form);
      note.hidden = !isRefused && JSON.stringify(values) === shown;
      if (note.hidden) return drafts.removeItem(key);
      const path = (location.pathname + location.search).slice(home.length);
      drafts.setItem(key, JSON.stringify({ values, stamp: stamp?.value, path, title: document.title }));
    };
    const draft = JSON.parse(drafts.getItem(key));
    if (draft && !isRefused) {
      for (const field of fieldsOf(form)) field[property(field)] = draft.values[nameOf(field)] ?? field[property(field)];
      // With its old stamp, it cannot silently replace a mark that was given meanwhile.
      if (stamp && JSON.stringify(valuesOf(form)) !== shown) stamp.value = draft.stamp;
    }
    if (draft || isRefused) keep();
    if (!note.hidden) reveal(form);
    form.addEventListener("input", keep);
    form.addEventListener("change", keep);
    here.add(key);
  }

  const list = document.getElementById("drafts");
  for (const key of Object.keys(drafts ?? {}).filter((one) => one.startsWith(prefix) && !here.has(one))) {
    const { path, title, values } = JSON.parse(drafts.getItem(key));
    const line = document.createElement("p"), words = values.comment ?? values.text ?? values.new ?? "";
    const link = Object.assign(document.createElement("a"), { href: home + path, textContent: title });
    line.append(link, ` ${words} `, discarder(key, () => { line.remove(); list.hidden = !list.children.length; }));
    list.append(line);
    list.hidden = false;
  }
}
