package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.Listener;
import io.sunder.audio.Track;
import io.sunder.dsp.Energy;
import io.sunder.exact.Crosstalk;
import io.sunder.exact.QualityCheck;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.IntStream;

/** Measures the images and residual block by block, for the {@link QualityCheck} at the end. */
final class CrosstalkCheck implements Refiner {
    /** A source is measured at the first microphone, unless another has this many times its energy. */
    private static final double CLOSE = 4;

    private final boolean unsure;
    /** By the blocks' starts, so that the sums do not depend on which thread came first. */
    private final Map<Long, List<Crosstalk>> found = new ConcurrentSkipListMap<>();

    CrosstalkCheck(boolean unsure) {
        this.unsure = unsure;
    }

    @Override
    public void refine(Block block, Map<Track, Audio> tracks, Job job) {
        List<Audio> all = new ArrayList<>(Refiner.images(tracks));
        all.add(Objects.requireNonNull(tracks.get(Track.RESIDUAL)));
        found.put(block.start(), measure(all, job.workers()));
    }

    private static List<Crosstalk> measure(List<Audio> tracks, Workers workers) {
        Map<Integer, List<Crosstalk>> byMicrophone = new HashMap<>();
        return IntStream.range(0, tracks.size() - 1)
                .mapToObj(n -> byMicrophone
                        .computeIfAbsent(
                                microphone(tracks.get(n)),
                                m -> Crosstalk.of(
                                        tracks.stream()
                                                .map(track -> track.channel(m))
                                                .toArray(float[][]::new),
                                        tracks.get(n).sampleRate(),
                                        workers))
                        .get(n))
                .toList();
    }

    private static int microphone(Audio image) {
        int best = 0;
        double most = CLOSE * Energy.of(image.channel(0));
        for (int m = 1; m < image.channelCount(); m++) {
            double energy = Energy.of(image.channel(m));
            best = energy > most ? m : best;
            most = Math.max(most, energy);
        }
        return best;
    }

    @Override
    public void conclude(Listener listener) {
        found.values().stream()
                .reduce((sums, more) -> IntStream.range(0, sums.size())
                        .mapToObj(n -> sums.get(n).plus(more.get(n)))
                        .toList())
                .ifPresent(tracks -> QualityCheck.aboutTracks(tracks, unsure, listener));
    }
}
