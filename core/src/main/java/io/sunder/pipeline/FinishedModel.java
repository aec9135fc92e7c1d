package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.Track;
import io.sunder.exec.Workers;
import io.sunder.finish.Finish;
import io.sunder.finish.Opinions;
import java.util.LinkedHashMap;
import java.util.Map;

/** Gives the images of an exact model this many {@code rounds} of their {@link Finish}. */
record FinishedModel(SourceModel inner, int rounds) implements WrappingModel {
    @Override
    public long bytes(int length) {
        Filters filters = balance();
        return inner.bytes(length)
                + Opinions.bytes(filters.sourceCount(), filters.microphoneCount(), length, filters.sampleRate());
    }

    @Override
    public BlockSeparator separator(int length, Workers workers) {
        BlockSeparator first = inner.separator(length, workers);
        return (block, job) -> {
            Map<Track, Audio> tracks = new LinkedHashMap<>(first.separate(block, job.stage(0, 0.5)));
            if (block.present().size() == block.samples().channelCount()) {
                float[][][] images = tracks.entrySet().stream()
                        .filter(track -> track.getKey().kind() == Track.Kind.SOURCE)
                        .map(track -> track.getValue().channels())
                        .toArray(float[][][]::new);
                Finish.apply(block.samples(), images, rounds, job.stage(0.5, 1));
                tracks.put(Track.RESIDUAL, block.less(images));
            }
            return tracks;
        };
    }
}
