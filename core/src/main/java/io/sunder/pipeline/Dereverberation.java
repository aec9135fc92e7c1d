package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.Track;
import io.sunder.estimator.Wpe;
import io.sunder.exec.Job;
import java.util.List;
import java.util.Map;

/** Takes the room out of each image, at the microphone that its {@link SourceModel#channelGains} favour. */
record Dereverberation(Filters gains) implements Refiner {
    /** One source's spectra and prediction errors, in signals' worth of floats. */
    private static final int SIGNALS = 48;

    @Override
    public long bytes(int length) {
        return (long) SIGNALS * Float.BYTES * length;
    }

    @Override
    public double cost() {
        return 1;
    }

    @Override
    public void refine(Block block, Map<Track, Audio> tracks, Job job) {
        int[] microphones = NearestMicrophones.of(gains);
        Wpe wpe = new Wpe(gains.sampleRate());
        List<Track> all = List.copyOf(tracks.keySet());
        for (int i = 0; i < all.size(); i++) {
            int microphone = microphones[NearestMicrophones.sourceOf(all.get(i), gains.names())];
            if (all.get(i).kind() != Track.Kind.RESIDUAL) {
                tracks.computeIfPresent(
                        all.get(i),
                        (track, image) ->
                                Audio.of(image.sampleRate(), wpe.dry(image.channels(), microphone, job.workers())));
            }
            job.reached((i + 1.0) / all.size());
        }
    }
}
