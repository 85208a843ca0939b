// Finds a flight from what the reader typed.

// The indices of the flights that match best. A whole id wins over the ids that only contain it.
function matches(flights, text) {
  const part = text.trim().toLowerCase();
  const tests = [(id) => id === text, (id) => id.toLowerCase() === part, (id) => id.toLowerCase().includes(part)];
  const found = tests.map((test) => flights.flatMap(({ id }, index) => (test(id) ? [index] : [])));
  return found.find((indices) => indices.length) ?? [];
}

function search(flights, text, choose) {
  if (!text.trim()) return clearSearch();
  const found = matches(flights, text);
  if (found.length === 1) return choose(found[0]);
  const names = found.slice(0, 8).map((index) => flights[index].id);
  const several = `${found.length} flights match “${text}”: ${names.join(", ")}${found.length > names.length ? " and others" : ""}.`;
  byId("not-found").textContent = found.length ? several : `No flight matches “${text}”.`;
  byId("why").scrollTop = 0;
}

function clearSearch() {
  byId("search").value = "";
  byId("not-found").textContent = "";
}
