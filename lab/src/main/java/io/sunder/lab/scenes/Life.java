package io.sunder.lab.scenes;

import java.util.Locale;
import java.util.Random;

/**
 * What happens in a live scene besides talk. Levels are in dB below the talkers, and infinite for none.
 *
 * @param lean how far a posture may take a head from its seat, in metres
 * @param argue the share of the time in which all talk
 */
public record Life(double seconds, double lean, Event event, double argue, double babble, double clatter) {
    private static final double NO_NOISE = Double.POSITIVE_INFINITY;

    static final Life NONE = new Life(0, 0, Event.NOTHING, 0, NO_NOISE, NO_NOISE);

    /** The one large change of a scene. */
    public enum Event {
        NOTHING,
        /** The first talker walks about behind the others. */
        WALK,
        /** The first two trade seats. */
        SWAP,
        /** The rig is turned and slid. */
        NUDGE
    }

    static Life draw(int index, Random random) {
        Event[] events = {Event.NOTHING, Event.WALK, Event.SWAP, Event.NOTHING, Event.NUDGE};
        return new Life(
                random.nextInt(5) == 0 ? random.nextDouble(12, 30) : random.nextDouble(40, 85),
                random.nextInt(3) == 0 ? random.nextDouble(0.08, 0.3) : 0,
                events[index % events.length],
                random.nextInt(6) == 0 ? random.nextDouble(0.1, 0.3) : 0,
                random.nextInt(6) == 0 ? random.nextDouble(7, 18) : NO_NOISE,
                random.nextInt(4) == 0 ? random.nextDouble(6, 18) : NO_NOISE);
    }

    @Override
    public String toString() {
        return equals(NONE)
                ? ""
                : String.format(
                        Locale.ROOT,
                        " %2.0f s lean %2.0f %-7s %-6s %-6s %-7s",
                        seconds,
                        100 * lean,
                        event == Event.NOTHING ? "" : event.name().toLowerCase(Locale.ROOT),
                        argue > 0 ? "argue" : "",
                        babble < NO_NOISE ? "babble" : "",
                        clatter < NO_NOISE ? "clatter" : "");
    }
}
