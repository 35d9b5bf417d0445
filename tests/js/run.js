// Lays graphs out with a real host: node run.js elk|dagre
// Standard input and output are JSON lists of graphs, so that one start of Node.js serves many.
const fs = require("node:fs");

const hosts = {
  elk() {
    const ELK = require("elkjs");
    const elk = new ELK();
    return (graph) => elk.layout(graph);
  },
  // Not a layout: for any graph, the ids of the options that ELK Layered takes.
  "elk-options"() {
    const ELK = require("elkjs");
    const isLayered = (algorithm) => algorithm.id === "org.eclipse.elk.layered";
    return async () => (await new ELK().knownLayoutAlgorithms()).find(isLayered).knownOptions;
  },
  dagre() {
    const dagre = require("@dagrejs/dagre");
    const { json } = require("@dagrejs/graphlib");
    return (document) => {
      const graph = json.read(document);
      dagre.layout(graph);
      return json.write(graph);
    };
  },
};

async function main() {
  const layOut = hosts[process.argv[2]]();
  const results = [];
  for (const graph of JSON.parse(fs.readFileSync(0, "utf8"))) {
    results.push(await layOut(graph));
  }
  process.stdout.write(JSON.stringify(results));
}

main().catch((error) => {
  console.error(String(error));
  process.exitCode = 1;
});
