package io.sunder.io.label;

import io.sunder.io.text.Csv.Row;
import io.sunder.io.text.Times;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * Where a table keeps its spans.
 *
 * @param start the column of the start
 * @param end the column of the end or, if {@code isDuration}, of the duration
 * @param name the column of the source's name
 * @param width the most cells that a row may have
 */
record Columns(int start, int end, boolean isDuration, int name, int width) {
    // Headings in order of preference, in lower case and without the words that `bare` drops.
    private static final List<String> START = List.of("start", "begin", "onset", "from", "in", "tmin", "st");
    private static final List<String> END = List.of("end", "stop", "offset", "to", "out", "tmax", "finish");
    private static final List<String> DURATION = List.of("duration", "length", "dur");
    private static final List<String> NAME = List.of(
            "speaker",
            "source",
            "talker",
            "instrument",
            "voice",
            "name",
            "label",
            "who",
            "annotation",
            "title",
            "text");
    private static final List<String> MILLISECONDS = List.of("ms", "msec", "millis", "milliseconds");
    private static final List<String> COUNTS =
            List.of("sample", "samples", "frame", "frames", "min", "mins", "minutes");
    private static final List<String> FILLERS =
            List.of("time", "s", "sec", "secs", "second", "seconds", "id", "region", "m", "mm", "ss", "h", "hh");

    /** Returns the columns that a row names, if it is a header. */
    static Optional<Columns> named(Row row) {
        List<String> headings = new ArrayList<>();
        for (String cell : row.cells()) {
            headings.add(bare(cell));
        }
        int start = find(headings, START);
        int end = find(headings, END);
        int duration = find(headings, DURATION);
        int name = find(headings, NAME);
        if (start < 0 || Math.max(end, duration) < 0) {
            return Optional.empty();
        }
        int last = end < 0 ? duration : end;
        if (name < 0 && headings.size() == 3) {
            name = 3 - start - last;
        }
        return Optional.of(new Columns(start, last, end < 0, name, headings.size()));
    }

    /** Returns the columns of a table without a header, from its first row: the name comes last, or else first. */
    static Columns guessed(Row row) {
        boolean nameFirst = !Times.isTime(row.cell(0)) && Times.isTime(row.cell(1)) && Times.isTime(row.cell(2));
        return nameFirst ? new Columns(1, 2, false, 0, 3) : new Columns(0, 1, false, 2, 3);
    }

    static boolean inMilliseconds(String heading) {
        return words(heading).stream().anyMatch(MILLISECONDS::contains);
    }

    static boolean inOtherUnits(String heading) {
        return words(heading).stream().anyMatch(COUNTS::contains);
    }

    private static int find(List<String> headings, List<String> wanted) {
        for (String heading : wanted) {
            if (headings.contains(heading)) {
                return headings.indexOf(heading);
            }
        }
        return -1;
    }

    private static String bare(String heading) {
        List<String> words = words(heading);
        words.removeAll(FILLERS);
        words.removeAll(MILLISECONDS);
        words.removeAll(COUNTS);
        if (words.size() > 1) {
            words.removeAll(List.of("name", "label"));
        }
        return String.join(" ", words);
    }

    private static List<String> words(String heading) {
        String spaced = heading.replaceAll("(?<=[a-z])(?=[A-Z])", " ").toLowerCase(Locale.ROOT);
        List<String> words =
                new ArrayList<>(List.of(spaced.replace("time", " time ").split("\\P{L}+", -1)));
        words.removeIf(String::isEmpty);
        return words;
    }
}
