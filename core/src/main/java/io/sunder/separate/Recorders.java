package io.sunder.separate;

import io.sunder.audio.InputException;
import io.sunder.audio.Recorder;
import io.sunder.audio.Recording;
import io.sunder.repair.Ensemble;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** Gathers recordings of one take that are already at hand, as opening several files together does. */
public final class Recorders {
    private Recorders() {}

    /**
     * Returns one recording with the channels of all, and the rate, start and length of the first. The others may differ
     * in all three, and drift: separation brings them into step.
     *
     * @throws InputException if there are none
     */
    public static Recording of(List<? extends Recording> recordings) {
        if (recordings.isEmpty()) {
            throw new InputException("No recording was given; give at least one.");
        }
        List<Recorder> recorders = new ArrayList<>();
        int channels = 0;
        for (Recording sound : recordings) {
            List<Integer> own = IntStream.range(channels, channels + sound.channelCount())
                    .boxed()
                    .toList();
            recorders.add(new Recorder("Recorder " + (recorders.size() + 1), sound, own, 0, OptionalDouble.empty()));
            channels += own.size();
        }
        return Ensemble.asGiven(
                recorders, recordings.get(0).sampleRate(), recordings.get(0).frames());
    }
}
