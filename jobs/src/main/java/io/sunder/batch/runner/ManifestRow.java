package io.sunder.batch.runner;

import io.sunder.run.Recipe;
import io.sunder.run.internal.BatchEntry;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * One recording of a manifest, with its files' locations. With no filters, solos or turns, it is separated blindly.
 *
 * @param number the row as a spreadsheet counts it, or the line in JSON Lines
 * @param channels those to use, counted from 0 across the files; none for all
 * @param sources how many there are, for blind separation; 0 to count them
 * @param call a fingerprint of the cells as written, of the recipe and of Sunder's release
 */
public record ManifestRow(
        int number,
        String id,
        List<String> mixture,
        List<Integer> channels,
        List<String> filters,
        List<String> solos,
        int sources,
        List<String> references,
        BatchEntry entry,
        Recipe recipe,
        String call)
        implements Serializable {

    public List<String> inputs() {
        return Stream.of(mixture, filters, solos, references)
                .flatMap(List::stream)
                .toList();
    }

    public String label() {
        return "row " + number + " (" + id + ")";
    }
}
