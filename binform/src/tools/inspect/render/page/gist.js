// The line that stands for the fields of a closed node.

/** A gist looks at this many nodes. */
const GIST_NODES = 40;
/** It looks into lists of up to this many items, and counts longer ones. */
const GIST_ITEMS = 3;

/** Texts and variants if the node has any text, as those tell items apart. Else every value. */
function gist(model, node) {
  const parts = [];
  let next = node;
  for (let left = GIST_NODES; left > 0 && next < model.after[node]; left--) {
    const { role, name, value } = model.describe(next);
    const label = next !== node && /^[\p{L}_]/u.test(name) ? `${name}=` : "";
    const isShown = (role === "field" || role === "item") && !model.is(next, BLANK);
    const isLong = model.itemCount[next] > GIST_ITEMS;
    if (isShown && next !== node && value) {
      const kind = value.includes('"') ? "text" : /^\p{Lu}/u.test(value) ? "variant" : "number";
      const text = kind === "number" ? label + value : value.replace(/ \(\d+\)$/, "");
      // An enum with nothing but a tag is a setting, and does not say what the node is.
      parts.push({ kind: text === value || kind === "text" ? kind : "number", text });
    }
    if (isShown && isLong) {
      parts.push({ kind: "list", text: label + counted(model.itemCount[next], "item") });
    }
    next = isShown && !isLong ? next + 1 : model.after[next];
  }
  const hasText = parts.some(({ kind }) => kind === "text");
  const chosen = parts.filter(({ kind }) => !hasText || kind !== "number");
  return chosen.map(({ text }) => text).join(" ");
}
