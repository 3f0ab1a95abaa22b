/** The text of main.ts, which the build bundles into dist/report-script.js. */
declare const script: string;
export default script;
