package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.Track;
import io.sunder.exec.Job;
import io.sunder.finish.CandidateEstimates;
import io.sunder.finish.Finish;
import java.util.Map;

/** Gives the images of these sources this many {@code rounds} of their {@link Finish}. */
record FusionRefiner(Filters sources, int rounds) implements Refiner {
    static final int ROUNDS = 3;

    @Override
    public long bytes(int length) {
        return CandidateEstimates.bytes(sources.sourceCount(), sources.microphoneCount(), length, sources.sampleRate());
    }

    @Override
    public double cost() {
        return 1;
    }

    @Override
    public void refine(Block block, Map<Track, Audio> tracks, Job job) {
        if (block.present().size() == block.samples().channelCount()) {
            float[][][] images =
                    Refiner.images(tracks).stream().map(Audio::channels).toArray(float[][][]::new);
            Finish.apply(block.samples(), images, rounds, job);
            tracks.put(Track.RESIDUAL, block.less(images));
        }
    }
}
