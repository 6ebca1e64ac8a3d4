import { loadBundle } from "./bundle.js";

await loadBundle().runWorker();
