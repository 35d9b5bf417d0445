// Lays out the ELK graphs on standard input with elkjs, warmed up, and prints each with its times.
const ELK = require("elkjs/lib/elk.bundled.js");
const fs = require("fs");

const WARM_UP_SECONDS = 5;

function phase(log, name) {
  if (log.name === name) return log.executionTime;
  return (log.children ?? []).reduce((sum, child) => sum + phase(child, name), 0);
}

async function main() {
  const elk = new ELK();
  const { graphs, phases } = JSON.parse(fs.readFileSync(0, "utf8"));
  const lay = async (graph) => {
    const copy = structuredClone(graph);
    const start = performance.now();
    const laid = await elk.layout(copy, { measureExecutionTime: phases });
    const seconds = (performance.now() - start) / 1000;
    // elkjs reports its phases in units of a thousand seconds; `logged` lets the caller check that.
    const { logging, children, edges } = laid;
    const routing = phases ? 1000 * phase(logging, "Orthogonal edge routing") : 0;
    return { seconds, routing, logged: phases ? 1000 * logging.executionTime : 0, children, edges };
  };
  const warm = performance.now() + 1000 * WARM_UP_SECONDS;
  for (let k = 0; performance.now() < warm; k++) await lay(graphs[k % graphs.length]);
  const results = [];
  for (const graph of graphs) results.push(await lay(graph));
  process.stdout.write(JSON.stringify(results));
}

main();
