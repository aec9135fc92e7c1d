package io.sunder.io.filter;

import io.sunder.audio.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** What an axis of an array of filters stands for. */
public enum ArrayAxis {
    SOURCE,
    MIC,
    TAP;

    /** Reads a list such as {@code source,mic,tap}. */
    public static List<ArrayAxis> parse(String text) {
        List<ArrayAxis> axes = new ArrayList<>();
        for (String word : text.toLowerCase(Locale.ROOT).split(",", -1)) {
            axes.add(
                    switch (word.strip()) {
                        case "source", "sources" -> SOURCE;
                        case "mic", "mics", "microphone", "microphones" -> MIC;
                        case "tap", "taps", "time" -> TAP;
                        default -> throw invalid(text);
                    });
        }
        if (!axes.contains(TAP) || axes.stream().distinct().count() < axes.size()) {
            throw invalid(text);
        }
        return List.copyOf(axes);
    }

    static String format(List<ArrayAxis> axes) {
        return axes.stream().map(axis -> axis.name().toLowerCase(Locale.ROOT)).collect(Collectors.joining(","));
    }

    private static InputException invalid(String text) {
        return new InputException("'" + text + "' does not name an array's axes; list tap, and mic and source if it has"
                + " them, in the array's order, such as source,mic,tap.");
    }
}
