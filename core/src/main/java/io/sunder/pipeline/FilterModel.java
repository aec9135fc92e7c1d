package io.sunder.pipeline;

import io.sunder.audio.Filters;
import io.sunder.exec.Workers;
import io.sunder.method.FilterMethod;
import io.sunder.method.Settings;
import java.util.Optional;

/**
 * Sources as filters, and the method that separates with them.
 *
 * @param images whether tracks are the sources as each microphone hears them, rather than dry
 * @param residual whether a last track holds what the images leave of the mixture
 */
public record FilterModel(FilterMethod method, Settings settings, Filters room, boolean images, boolean residual)
        implements SourceModel {
    @Override
    public Blocks blocks(long frames) {
        return Blocks.of(frames, room, settings);
    }

    @Override
    public long bytes(int length) {
        int microphones = room.microphoneCount(), sources = room.sourceCount();
        // A generous count of the signals' worth of floats that a method holds.
        long signals = 40 + 32L * sources + 12L * microphones + 2L * microphones * (microphones + sources);
        return signals * Float.BYTES * (length + room.length()) * 3 / 2;
    }

    @Override
    public BlockSeparator separator(int length, Workers workers) {
        return new FilterSeparator(this, length, workers);
    }

    @Override
    public Optional<Filters> filters() {
        return Optional.of(room);
    }
}
