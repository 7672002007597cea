// Unfolds the printed number that the page's address names, and brings it to the middle.
function showCell() {
  const number = document.querySelector("[data-column]:target");
  if (!number) return;
  for (let fold = number; (fold = fold.parentElement.closest("details")); ) fold.open = true;
  number.scrollIntoView({ block: "center", inline: "center", behavior: "instant" });
}

addEventListener("hashchange", showCell);
addEventListener("load", async () => {
  await window.MathJax?.startup?.promise; // typesetting moves all that is below a formula
  showCell();
});
