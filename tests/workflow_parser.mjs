// Prints, as JSON, the errors that GitHub's own parser finds in each workflow or action.yml.
import { readFileSync } from "node:fs";
import { register } from "node:module";

// The package imports its schemas without the attribute that Node.js asks for.
const hook = `export const load = (url, context, next) =>
  next(url, url.endsWith(".json") ? { ...context, importAttributes: { type: "json" } } : context)`;
register(`data:text/javascript,${encodeURIComponent(hook)}`);

const workflows = await import("@actions/workflow-parser");
const actions = await import("@actions/workflow-parser/actions/index");

const errors = {};
for (const name of process.argv.slice(2)) {
  const file = { name, content: readFileSync(name, "utf8") };
  const [parse, convert] = name.endsWith("action.yml")
    ? [actions.parseAction, actions.convertActionTemplate]
    : [workflows.parseWorkflow, workflows.convertWorkflowTemplate];
  const { context, value } = parse(file, new workflows.NoOperationTraceWriter());
  if (value) await convert(context, value);
  errors[name] = context.errors.getErrors().map((error) => error.message);
}
console.log(JSON.stringify(errors));
