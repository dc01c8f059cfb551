/** The functions that need a file system, as a program calls them. */
import * as experimenting from './experiments/experiment.js';
import { EXPERIMENT_OPTIONS, REPORT_OPTIONS } from './experiments/options.js';
import * as reporting from './experiments/report/report.js';
import { forPrograms } from './library.js';

export const experiment = forPrograms(experimenting.experiment, EXPERIMENT_OPTIONS);
// The mark lets a bundler leave out the plotting libraries where this is not used.
export const report = /* @__PURE__ */ forPrograms(reporting.report, REPORT_OPTIONS);
