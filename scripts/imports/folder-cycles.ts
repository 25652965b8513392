export interface Import {
  from: string;
  to: string;
}

/** The two places that an import joins, at the depth where its paths part. A folder's own files are `folder/*`. */
function placesOf({ from, to }: Import): [string, string] {
  const [a, b] = [from, to].map((path) => [...path.split('/').slice(0, -1), '*']);
  let depth = 0;
  while (depth < a.length - 1 && a[depth] === b[depth]) depth++;
  return [a.slice(0, depth + 1).join('/'), b.slice(0, depth + 1).join('/')];
}

/** Rings of folders that import each other, at any depth. Each is given as one import for each of its steps. */
export function folderCycles(imports: Import[]): Import[][] {
  const importsOf = new Map<string, Map<string, Import>>();
  for (const each of imports) {
    const [from, to] = placesOf(each);
    if (from !== to) importsOf.set(from, (importsOf.get(from) ?? new Map()).set(to, each));
  }
  const cycles: Import[][] = [];
  const finished = new Set<string>();
  const visit = (places: string[], steps: Import[]): void => {
    const place = places[places.length - 1];
    for (const [next, step] of importsOf.get(place) ?? []) {
      if (places.includes(next)) cycles.push([...steps.slice(places.indexOf(next)), step]);
      else if (!finished.has(next)) visit([...places, next], [...steps, step]);
    }
    finished.add(place);
  };
  for (const place of importsOf.keys()) if (!finished.has(place)) visit([place], []);
  return cycles;
}
