package io.sunder.spatial;

import io.sunder.dsp.Energy;
import io.sunder.linalg.Rows;
import io.sunder.mixing.Excerpt;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A converter's constant offset, which is taken out of each piece that is learnt from or separated. */
public final class DcOffset {
    /** A mean that holds more of the power than this is an offset, not the lowest notes. */
    private static final double OFFSET = 1e-3;

    private DcOffset() {}

    /** Removes it in place from all but the digital silences, and returns the channels that had one. */
    public static List<Integer> remove(float[][] channels) {
        List<Excerpt.Span> silences = Excerpt.silences(channels);
        int sounding = sounding(channels[0].length, silences);
        List<Integer> centred = new ArrayList<>();
        for (int m = 0; m < channels.length; m++) {
            double sum = Rows.sum(channels[m]);
            if (sum * sum > OFFSET * Energy.of(channels[m]) * sounding) {
                centred.add(m);
                Rows.add(channels[m], (float) (-sum / sounding));
                for (Excerpt.Span silence : silences) {
                    Arrays.fill(channels[m], silence.start(), silence.end(), 0);
                }
            }
        }
        return centred;
    }

    /** Returns how many samples lie outside the silences. */
    public static int sounding(int length, List<Excerpt.Span> silences) {
        return length
                - silences.stream().mapToInt(span -> span.end() - span.start()).sum();
    }
}
