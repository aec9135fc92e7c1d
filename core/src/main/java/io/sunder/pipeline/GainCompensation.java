package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.Track;
import io.sunder.exec.Workers;
import io.sunder.linalg.Rows;
import java.util.Map;
import java.util.Optional;

/**
 * Undoes the channels' changed {@code gains} for another model, and gives them back to its images. Scaling the filters
 * instead would leave a faint channel's errors counting as much as a loud one's.
 */
@SuppressWarnings("ArrayRecordComponent")
record GainCompensation(SourceModel inner, double[] gains) implements SourceModel {
    @Override
    public Blocks blocks(long frames) {
        return inner.blocks(frames);
    }

    @Override
    public long bytes(int length) {
        return inner.bytes(length);
    }

    @Override
    public Optional<Filters> filters() {
        return inner.filters();
    }

    /** Scales the channels, in place, by the gains to this power. */
    private Audio scaled(Audio sound, int power) {
        for (int m = 0; m < gains.length; m++) {
            Rows.scale(sound.channel(m), Math.pow(gains[m], power));
        }
        return sound;
    }

    @Override
    public BlockSeparator separator(int length, Workers workers) {
        BlockSeparator separator = inner.separator(length, workers);
        return (block, job) -> {
            Audio even = scaled(block.samples().read(0, block.samples().length()), -1);
            Map<Track, Audio> tracks =
                    separator.separate(new Block(block.start(), even, block.inputs(), block.present()), job);
            tracks.values().stream()
                    .filter(track -> track.channelCount() == gains.length)
                    .forEach(image -> scaled(image, 1));
            return tracks;
        };
    }
}
