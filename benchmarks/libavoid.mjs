// Routes the placements on standard input with libavoid-js, and prints each one's routes and time.
import { readFileSync } from "node:fs";
import { AvoidLib } from "libavoid-js";

await AvoidLib.load();
const Avoid = AvoidLib.getInstance();
const { placements, crossingPenalty } = JSON.parse(readFileSync(0, "utf8"));
const PARAMETERS = {
  shapeBufferDistance: 8,
  idealNudgingDistance: 6,
  segmentPenalty: 50,
  crossingPenalty,
};

function route({ nodes, edges }) {
  const start = process.cpuUsage();
  const router = new Avoid.Router(Avoid.RouterFlag.OrthogonalRouting);
  for (const [name, value] of Object.entries(PARAMETERS)) {
    router.setRoutingParameter(Avoid.RoutingParameter[name], value);
  }
  router.setRoutingOption(Avoid.RoutingOption.nudgeOrthogonalSegmentsConnectedToShapes, true);
  const shapes = nodes.map((box) => {
    const shape = router.addShape(box);
    const directions = Avoid.ConnDirFlag.ConnDirAll;
    shape.addPin({ classId: 1, x: 0.5, y: 0.5, directions }).setExclusive(false);
    return shape;
  });
  const connectors = edges.map((ends) =>
    router.addConnector(...ends.map((k) => ({ shape: shapes[k], pin: 1 }))),
  );
  router.processTransaction();
  const paths = connectors.map((connector) => connector.displayRoute().map((p) => [p.x, p.y]));
  router.delete();
  const { user, system } = process.cpuUsage(start);
  return { paths, seconds: (user + system) / 1e6 };
}

placements.slice(0, 10).forEach(route); // to warm up
process.stdout.write(JSON.stringify(placements.map(route)));
