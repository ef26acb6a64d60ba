// The search of the table of all parts. Without it, the whole table shows.
const rows = [...document.querySelectorAll("#all-parts tbody tr")];
const FIRST = rows.filter((row) => !row.hidden).length;
const texts = rows.map((row) => plain([...row.cells].map((cell) => cell.textContent).join(" ")));
const [box, button, tally] = document.querySelectorAll("#finder input, #finder button, #finder span");

function plain(text) {
  return text.toLowerCase().replaceAll("−", "-");
}

function show(most) {
  const words = plain(box.value).split(/\s+/);
  let matches = 0;
  rows.forEach((row, i) => {
    row.hidden = !(words.every((word) => texts[i].includes(word)) && ++matches <= most);
  });
  const which = box.value.trim() ? `that match “${box.value.trim()}”` : "parts";
  tally.textContent = `${Math.min(matches, most)} of ${matches} ${which}`;
  button.hidden = matches <= most;
}

box.hidden = false;
box.addEventListener("input", () => show(FIRST));
button.addEventListener("click", () => show(Infinity));
show(FIRST);
