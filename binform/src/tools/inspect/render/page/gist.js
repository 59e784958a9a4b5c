// The line that stands for the fields of a closed node.

/** A gist looks at this many nodes. */
const GIST_NODES = 40;
/** It looks into lists of up to this many items, and counts longer ones. */
const GIST_ITEMS = 3;
/** It gives all values, in their order, if there are at most this many. */
const GIST_VALUES = 6;

/** The first values in a node, each as `{ kind, text }`. */
function gistParts(model, node) {
  const parts = [];
  let next = node;
  for (let left = GIST_NODES; left > 0 && next < model.after[node]; left--) {
    const { role, name, value } = model.describe(next);
    const label = next !== node && /^[\p{L}_]/u.test(name) ? `${name}=` : "";
    const isShown = (role === "field" || role === "item") && !model.is(next, BLANK);
    const isLong = model.itemCount[next] > GIST_ITEMS;
    if (isShown && next !== node && value) {
      // An enum with nothing but a tag is a setting, and does not say what the node is.
      const isVariant = /^\p{Lu}/u.test(value) && !/ \(\d+\)$/.test(value);
      const kind = value.includes('"') ? "text" : isVariant ? "variant" : "number";
      parts.push({ kind, text: kind === "number" ? label + value : value });
    }
    if (isShown && isLong) {
      parts.push({ kind: "list", text: label + counted(model.itemCount[next], "item") });
    }
    next = isShown && !isLong ? next + 1 : model.after[next];
  }
  return parts;
}

/** Another item of the same list, or `NONE`. */
function otherItem(model, node) {
  if (!model.is(node, HAS_INDEX)) return NONE;
  for (const other of model.children(model.parent[node])) {
    if (other !== node && model.is(other, HAS_INDEX)) return other;
  }
  return NONE;
}

/** What tells a node apart: its texts and variants, or else the numbers that are its own. */
function gist(model, node) {
  let parts = gistParts(model, node);
  if (parts.some(({ kind }) => kind === "text")) {
    parts = parts.filter(({ kind }) => kind !== "number");
  } else if (parts.length > GIST_VALUES) {
    const other = otherItem(model, node);
    const common = new Set(other === NONE ? [] : gistParts(model, other).map(({ text }) => text));
    const own = parts.filter(({ kind, text }) => kind !== "variant" && !common.has(text));
    const telling = [...parts.filter(({ kind }) => kind === "variant"), ...own];
    if (telling.length) parts = telling;
  }
  return [...new Set(parts.map(({ text }) => text))].join(" ");
}
