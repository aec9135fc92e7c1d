package io.sunder.batch;

import java.util.List;

/**
 * What a run of a {@link Batch} came to.
 *
 * @param done the rows that it separated
 * @param skipped the rows that were finished already
 * @param failures a line for each row that failed, in the manifest's order
 * @param inputToBlame whether every failure was the input's fault
 * @param summary where the table of all rows is
 */
public record BatchOutcome(int done, int skipped, List<String> failures, boolean inputToBlame, String summary) {}
