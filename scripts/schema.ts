// Writes the JSON Schema of templates. A test fails if the one in the repository is out of date.
import { writeFileSync } from "node:fs";
import { jsonSchema } from "../src/template/schema.js";

writeFileSync("templates/template.schema.json", `${JSON.stringify(jsonSchema(), null, 2)}\n`);
