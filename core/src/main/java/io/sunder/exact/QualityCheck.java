package io.sunder.exact;

import io.sunder.audio.Listener;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The signs that a blind separation is poor. */
public final class QualityCheck {
    /** A further place this clear is hardly ever chance. */
    private static final double CLEAR = 2;
    /** Tracks whose expected SDR is under this many dB, or whose coherence is over this, are seldom good. */
    private static final double POOR_DB = 11;

    private static final double COHERENT_DB = -9;
    /** A source without a track of its own hides well in the others. */
    private static final double UNSURE_DB = 2;

    private QualityCheck() {}

    /** Warns if {@code layout} has too many or too few places; {@code larger} has one more. */
    static void aboutCount(SourceLocator.Layout layout, SourceLocator.Layout larger, Listener listener) {
        int count = layout.places().size();
        if (layout.clear() < count) {
            listener.warn("Only " + layout.clear() + " of the " + count + " sources can be located clearly;"
                    + " check their number, and that they stay in place and apart.");
        } else if (larger.weakest() >= CLEAR) {
            listener.warn("Sound comes from more than " + count + (count == 1 ? " place" : " places")
                    + ", so tracks may hold several sources; check" + " their number, and that they stay in place.");
        }
    }

    /** Warns if a separation's tracks are likely to be poor; sooner if their count is {@code unsure}. */
    public static void aboutTracks(List<Crosstalk> tracks, boolean unsure, Listener listener) {
        double margin = unsure ? UNSURE_DB : 0;
        double buried = decibels(tracks, Crosstalk::buried), coherent = decibels(tracks, Crosstalk::coherent);
        // A regression on 335 of the lab's random scenes, to within 3 dB.
        boolean shared = coherent > COHERENT_DB - margin;
        if (shared || -5.2 - 0.61 * buried - 0.28 * coherent < POOR_DB + margin) {
            listener.warn(
                    (shared ? "The tracks still share much of their sound" : "Much of the sound fits no source")
                            + ", so the separation is probably poor; more or nearer microphones, solo passages or measured filters would do better.");
        }
    }

    /** Returns the mean level of a part of the tracks, down to -40 dB. */
    private static double decibels(List<Crosstalk> tracks, ToDoubleFunction<Crosstalk> part) {
        return tracks.stream()
                .mapToDouble(track ->
                        10 * Math.log10(part.applyAsDouble(track) / (track.energy() + Double.MIN_NORMAL) + 1e-4))
                .average()
                .orElseThrow();
    }
}
