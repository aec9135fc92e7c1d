package io.sunder.io.filter;

import io.sunder.io.file.InputFile;
import io.sunder.io.sofa.Direction;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What the user asked of files that hold more than one source's responses. Empty lists and zeros leave it open.
 *
 * @param positions which sources, counted from 0
 * @param directions which sources of a SOFA file
 * @param variables which arrays
 * @param axes what the arrays' axes stand for
 * @param arrayRate the arrays' sample rate
 */
public record Picks(
        List<Integer> positions,
        List<Direction> directions,
        List<String> variables,
        List<ArrayAxis> axes,
        int arrayRate) {
    public static final Picks NONE = new Picks(List.of(), List.of(), List.of(), List.of(), 0);

    /** More sources than can be separated: such a file is a catalogue to pick from. */
    static final int MAX_SOURCES = 32;

    public boolean isEmpty() {
        return positions.size() + directions.size() + variables.size() + axes.size() == 0 && arrayRate == 0;
    }

    /** Returns the positions to read from a file that has {@code count}. */
    int[] positionsAmong(int count, InputFile file, String ways) {
        if (positions.isEmpty() && count > MAX_SOURCES) {
            throw file.fault("holds " + count + " positions; pick the sources' own with " + ways + ".");
        }
        for (int position : positions) {
            if (position < 0 || position >= count) {
                throw file.fault(
                        "has no position " + (position + 1L) + " (counting from 1); choose from 1 to " + count + ".");
            }
        }
        return positions.isEmpty()
                ? IntStream.range(0, count).toArray()
                : positions.stream().mapToInt(Integer::intValue).toArray();
    }
}
