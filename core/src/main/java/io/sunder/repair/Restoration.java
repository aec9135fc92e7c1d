package io.sunder.repair;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.Track;
import io.sunder.linalg.Rows;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Gives what was found in a {@link Repaired} recording the input's own channels again, with their polarity, gain and delay.
 * What was kept out of the separation goes to the residual, so that images and residual still add up to the input.
 */
public final class Restoration {
    private final Repaired repaired;
    private final ChannelPlan plan;
    private final boolean images;
    /** Each track's samples from {@link #done} on, which wait for those of the channels that were paused. */
    private final Map<Track, Audio> waiting = new HashMap<>();

    private long received;
    private long done;

    /** Takes tracks with a channel for each that was used as {@code images}, or else as dry. */
    public Restoration(Repaired repaired, boolean images) {
        this.repaired = repaired;
        this.plan = repaired.plan;
        this.images = images;
    }

    /** Takes the next piece of each track, and returns what is then final. */
    public Map<Track, Audio> next(Map<Track, Audio> pieces) {
        if (plan.changesNothing()) {
            return pieces;
        }
        int length = pieces.values().iterator().next().length();
        int count = (int) Math.max(0, received + length - plan.longestPause() - done);
        Map<Track, Audio> restored = new LinkedHashMap<>();
        pieces.forEach((track, piece) -> {
            boolean residual = track.kind() == Track.Kind.RESIDUAL;
            Audio all = appended(waiting.get(track), residual ? less(repaired.read(received, length), piece) : piece);
            waiting.put(track, all.read(count, all.length() - count));
            if (residual) {
                restored.put(track, less(repaired.aligned.read(done, count), image(all, 0, count)));
            } else if (images && piece.channelCount() == repaired.channelCount()) {
                restored.put(track, image(all, 0, count));
            } else {
                restored.put(track, all.read(Math.min(plan.usualPause(), all.length() - count), count));
            }
        });
        received += length;
        done += count;
        return restored;
    }

    /** Returns filters that were learnt from the repaired recording as those of the input. */
    public Filters of(Filters learnt) {
        if (plan.changesNothing()) {
            return learnt;
        }
        int longest = plan.longestPause();
        List<Audio> responses = new ArrayList<>();
        for (int n = 0; n < learnt.sourceCount(); n++) {
            responses.add(image(learnt.response(n), longest, learnt.length() + longest));
        }
        return Filters.of(learnt.names(), responses).withLead(learnt.lead() + longest - plan.usualPause());
    }

    private Audio image(Audio found, int delay, int count) {
        float[][] channels = new float[plan.copies().length][count];
        for (int c = 0; c < found.channelCount(); c++) {
            ChannelPlan.Used one = plan.used().get(c);
            Rows.addAt(channels[one.channel()], delay - one.pause(), found.channel(c));
            Rows.scale(channels[one.channel()], 1.0 / one.gain());
        }
        List<Integer> used = repaired.inputs();
        for (int m = 0; m < channels.length; m++) {
            for (int original : used.contains(m) ? List.<Integer>of() : used) {
                Rows.addScaled(channels[m], (float) plan.copies()[m][original], channels[original]);
            }
        }
        return Audio.of(found.sampleRate(), channels);
    }

    private static Audio less(Audio whole, Audio part) {
        for (int c = 0; c < whole.channelCount(); c++) {
            Rows.addScaled(whole.channel(c), -1, part.channel(c));
        }
        return whole;
    }

    private static Audio appended(@Nullable Audio earlier, Audio piece) {
        if (earlier == null || earlier.length() == 0) {
            return piece;
        }
        float[][] channels = new float[piece.channelCount()][earlier.length() + piece.length()];
        for (int c = 0; c < channels.length; c++) {
            Rows.addAt(channels[c], 0, earlier.channel(c));
            Rows.addAt(channels[c], earlier.length(), piece.channel(c));
        }
        return Audio.of(piece.sampleRate(), channels);
    }
}
