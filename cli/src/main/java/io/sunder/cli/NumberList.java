package io.sunder.cli;

import io.sunder.audio.InputException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Lists such as {@code 1,3-5}, by which users pick channels and positions. */
final class NumberList {
    private static final Pattern RANGE = Pattern.compile("\\s*(\\d{1,9})\\s*(?:-\\s*(\\d{1,9})\\s*)?");

    private NumberList() {}

    /** Returns the numbers of a flag's list, which count from 1 up to {@code most}, as indices from 0. */
    static int[] indices(String flag, String list, int most) {
        IntStream.Builder indices = IntStream.builder();
        for (String part : list.split(",", -1)) {
            Matcher range = RANGE.matcher(part);
            int first = range.matches() ? Integer.parseInt(range.group(1)) : 0;
            int last = first == 0 || range.group(2) == null ? first : Integer.parseInt(range.group(2));
            if (first < 1 || last < first || last > most) {
                throw new InputException(
                        flag + " " + list + " is not a list of numbers from 1 to " + most + "; write it like 1,3-5.");
            }
            IntStream.range(first - 1, last).forEach(indices);
        }
        return indices.build().toArray();
    }
}
