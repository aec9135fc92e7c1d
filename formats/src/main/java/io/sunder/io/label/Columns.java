package io.sunder.io.label;

import io.sunder.io.text.Csv.Row;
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
 * @param recording the column that says which recording a row is of, or -1
 * @param width the most cells that a row may have
 */
record Columns(int start, int end, boolean isDuration, int name, int recording, int width) {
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
            "event",
            "title",
            "text");
    private static final List<String> RECORDING = List.of(
            "recording",
            "file",
            "filename",
            "audio file",
            "audio filename",
            "wav file",
            "wav filename",
            "sound file",
            "source file",
            "begin file",
            "fileid",
            "uri",
            "reco",
            "rec",
            "path",
            "filepath",
            "file path",
            "audio path",
            "audio filepath",
            "wav path",
            "audio",
            "wav",
            "session",
            "meeting",
            "episode");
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
        int recording = find(headings, RECORDING);
        if (name < 0 && headings.size() == 3) {
            name = 3 - start - last;
            recording = -1;
        } else if (name < 0 && headings.size() == 4 && recording >= 0) {
            name = 6 - start - last - recording;
        }
        return Optional.of(new Columns(start, last, end < 0, name, recording, headings.size()));
    }

    /** Returns the other columns that could name a recording, the likeliest first. */
    List<Integer> spare() {
        List<Integer> spare = new ArrayList<>();
        for (int column = 0; column < width; column++) {
            if (column != start && column != end && column != name) {
                spare.add(column == recording ? 0 : spare.size(), column);
            }
        }
        return spare;
    }

    Columns withRecording(int column) {
        return new Columns(start, end, isDuration, name, column, width);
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
