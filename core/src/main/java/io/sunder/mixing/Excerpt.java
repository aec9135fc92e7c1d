package io.sunder.mixing;

import io.sunder.kernel.Lanes;
import java.util.ArrayList;
import java.util.List;

/**
 * Where a piece of recording lies on the circle of a long FFT. It starts {@code past} samples in, so that the sources'
 * earlier samples, whose reverberation it holds, have a place and nothing wraps into it.
 */
public record Excerpt(Lanes lanes, int past, int length) {
    /** Exact zeros on all channels for this long are an edit or a dropout, not a room falling silent. */
    private static final int SHORTEST_DROPOUT = 64;

    /** The samples from {@code start} up to {@code end}. */
    public record Span(int start, int end) {}

    /** Lays out {@code length} samples for filters of {@code taps} and frames of up to {@code window} a hop apart. */
    public static Excerpt of(int length, int taps, int window, int hop) {
        return new Excerpt(Lanes.holding(taps - 1 + length + window, hop), taps - 1, length);
    }

    /** Returns the spans of the circle where {@code mixture} says nothing: outside it, and its digital silences. */
    public List<Span> unobserved(float[][] mixture) {
        List<Span> spans = new ArrayList<>();
        spans.add(new Span(0, past));
        for (Span silence : silences(mixture)) {
            spans.add(new Span(past + silence.start(), past + silence.end()));
        }
        spans.add(new Span(past + length, lanes.length()));
        return spans;
    }

    /** Returns the digital silences of a mixture, in order. */
    public static List<Span> silences(float[][] mixture) {
        List<Span> spans = new ArrayList<>();
        int length = mixture[0].length;
        for (int probe = 0; probe < length; probe += SHORTEST_DROPOUT) {
            if (!silent(mixture, probe)) {
                continue;
            }
            int start = probe, end = probe;
            while (start > 0 && silent(mixture, start - 1)) {
                start--;
            }
            while (end < length && silent(mixture, end)) {
                end++;
            }
            if (end - start >= SHORTEST_DROPOUT) {
                spans.add(new Span(start, end));
                probe = end;
            }
        }
        return spans;
    }

    private static boolean silent(float[][] mixture, int sample) {
        for (float[] channel : mixture) {
            if (channel[sample] != 0) {
                return false;
            }
        }
        return true;
    }
}
