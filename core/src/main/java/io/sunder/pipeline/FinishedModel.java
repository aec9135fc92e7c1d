package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.Track;
import io.sunder.conversation.WienerFinish;
import io.sunder.exec.Workers;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** Blends the images of an exact model with their {@link WienerFinish}. */
record FinishedModel(SourceModel exact) implements SourceModel {
    @Override
    public Blocks blocks(long frames) {
        return exact.blocks(frames);
    }

    @Override
    public long bytes(int length) {
        Filters filters = balance();
        return exact.bytes(length)
                + 5L * Float.BYTES * length * filters.microphoneCount() * (filters.sourceCount() + 1);
    }

    @Override
    public BlockSeparator separator(int length, Workers workers) {
        BlockSeparator first = exact.separator(length, workers);
        return (block, job) -> {
            Map<Track, Audio> tracks = new LinkedHashMap<>(first.separate(block, job));
            if (block.present().size() == block.samples().channelCount()) {
                float[][][] images = tracks.entrySet().stream()
                        .filter(track -> track.getKey().kind() == Track.Kind.SOURCE)
                        .map(track -> track.getValue().channels())
                        .toArray(float[][][]::new);
                WienerFinish.blend(block.samples(), images, workers);
                tracks.put(Track.RESIDUAL, block.less(images));
            }
            return tracks;
        };
    }

    @Override
    public Optional<Filters> filters() {
        return exact.filters();
    }
}
