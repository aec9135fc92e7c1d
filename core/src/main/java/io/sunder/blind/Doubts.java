package io.sunder.blind;

import io.sunder.audio.Listener;
import java.util.ArrayList;
import java.util.List;

/** The signs that a blind separation will be poor. */
final class Doubts {
    private static final double SHORT_SECONDS = 4;
    /** A further place this clear is hardly ever chance. */
    private static final double CLEAR = 2;

    private Doubts() {}

    /** Warns of what is wrong with {@code layout}, beside which {@code larger} has one more source. */
    static void voice(
            Survey.Layout layout,
            Survey.Layout larger,
            int microphones,
            boolean sustained,
            double seconds,
            Listener listener) {
        int count = layout.places().size();
        if (layout.clear() < count) {
            listener.warn("Only " + layout.clear() + " of the " + count + " sources can be located clearly, so the"
                    + " separation is probably poor; check their number, and that they stay in place and apart.");
        } else if (larger.weakest() >= CLEAR) {
            listener.warn("Sound comes from more than " + count + " places, so tracks may hold several sources; check"
                    + " their number, and that they stay in place.");
        }
        List<String> reasons = new ArrayList<>();
        if (sustained) {
            reasons.add("the sound is mostly held notes or steady noise");
        }
        if (count >= 2 * microphones) {
            reasons.add("there are " + count + " sources to " + microphones + " microphones");
        }
        if (seconds < SHORT_SECONDS) {
            reasons.add("the recording is short");
        }
        if (!reasons.isEmpty() && !layout.exact() && count > 1) {
            listener.warn("The separation may be poor, as " + String.join(" and ", reasons)
                    + "; solo passages or measured filters would do better.");
        }
    }
}
