// The ledger's filters. Without JavaScript they stay hidden and every claim shows.
for (const ledger of document.querySelectorAll(".hb-ledger")) {
  const form = ledger.querySelector("form");
  const claims = [...ledger.querySelectorAll(".hb-claim")];
  const filter = () => {
    const wanted = [...new FormData(form)].filter(([, value]) => value);
    for (const claim of claims) {
      claim.hidden = !wanted.every(([field, value]) => claim.dataset[field] === value);
    }
    for (const part of ledger.querySelectorAll(".hb-part")) {
      part.hidden = !part.querySelector(".hb-claim:not([hidden])");
    }
    const shown = claims.filter((claim) => !claim.hidden).length;
    ledger.querySelector("[role=status]").textContent = `Showing ${shown} of ${claims.length} claims.`;
  };
  form.hidden = false;
  form.addEventListener("change", filter);
  window.addEventListener("pageshow", filter); // the Back button restores the menus
}

// A browser would break the line between a formula and the stop or bracket that touches it.
for (const maths of document.querySelectorAll("article span.math")) {
  const [before, after] = [maths.previousSibling, maths.nextSibling];
  const opens = before?.nodeType === Node.TEXT_NODE && before.data.endsWith("(");
  const closes = after?.nodeType === Node.TEXT_NODE && after.data.match(/^[.,;:?)]+/);
  if (!opens && !closes) continue;
  const whole = Object.assign(document.createElement("span"), { className: "hb-unbroken" });
  maths.replaceWith(whole);
  whole.append(opens ? "(" : "", maths, closes ? closes[0] : "");
  if (opens) before.data = before.data.slice(0, -1);
  if (closes) after.data = after.data.slice(closes[0].length);
}

// What scrolls sideways must be reachable by keyboard.
function markScrollers() {
  for (const box of document.querySelectorAll("article :is(.math, pre, .pst-scrollable-table-container)")) {
    if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
  }
}
window.addEventListener("load", () => Promise.resolve(window.MathJax?.startup?.promise).then(markScrollers));
window.addEventListener("resize", markScrollers);
document.addEventListener("toggle", markScrollers, true);
