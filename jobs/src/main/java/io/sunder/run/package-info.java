/** One recording from files to files, with its report and its record. Start at {@link io.sunder.run.SeparationJob}. */
package io.sunder.run;
