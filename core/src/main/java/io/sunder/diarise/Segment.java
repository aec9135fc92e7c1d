package io.sunder.diarise;

import io.sunder.spatial.Signature;
import java.util.List;

/**
 * A syllable's length of sound, and where its onsets came from.
 *
 * @param start in seconds
 * @param views a signature for each {@link View}
 */
@SuppressWarnings("EnumOrdinal") // The views are listed in their order.
public record Segment(double start, List<Signature> views) {
    static final double SECONDS = 0.128;

    /** The ways to look at a place. */
    enum View {
        /** Narrow bins hold the room's echoes, which tell even close seats apart and survive sway. */
        ECHOES(0, 1600, 0),
        /** Wide bands hold the direct sound alone, which also survives a change of posture. */
        LOW_DIRECT(125, 1600, 125),
        HIGH_DIRECT(1600, 4000, 125);

        final double lowestHz;
        final double highestHz;
        final double widthHz;

        View(double lowestHz, double highestHz, double widthHz) {
            this.lowestHz = lowestHz;
            this.highestHz = highestHz;
            this.widthHz = widthHz;
        }
    }

    static Timeline timeline(List<Segment> segments) {
        return Timeline.covering(segments.stream().map(one -> new Timeline.Span(one.start, one.start + SECONDS)));
    }

    Signature signature() {
        return views.get(View.ECHOES.ordinal());
    }

    /** Segments that are close in time share echoes and harmonics whoever speaks, so their likeness tells nothing. */
    boolean isApartFrom(Segment later) {
        return later.start - start > 1.5 * SECONDS;
    }
}
