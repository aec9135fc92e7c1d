package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.Track;
import io.sunder.conversation.Wpe;
import io.sunder.exec.Workers;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Takes the room out of another model's images, each at the microphone that hears it best. */
record DryModel(SourceModel inner) implements WrappingModel {
    /** One source's spectra and prediction errors, in signals' worth of floats. */
    private static final int SIGNALS = 48;

    @Override
    public long bytes(int length) {
        return inner.bytes(length) + (long) SIGNALS * Float.BYTES * length;
    }

    @Override
    public BlockSeparator separator(int length, Workers workers) {
        BlockSeparator images = inner.separator(length, workers);
        Filters balance = balance();
        int[] microphones = NearestMicrophones.of(balance);
        Wpe wpe = new Wpe(balance.sampleRate());
        return (block, job) -> {
            Map<Track, Audio> tracks = new LinkedHashMap<>(images.separate(block, job.stage(0, 0.6)));
            List<Track> all = List.copyOf(tracks.keySet());
            for (int i = 0; i < all.size(); i++) {
                int microphone = microphones[NearestMicrophones.sourceOf(all.get(i), balance.names())];
                if (all.get(i).kind() != Track.Kind.RESIDUAL) {
                    tracks.computeIfPresent(
                            all.get(i),
                            (track, image) ->
                                    Audio.of(image.sampleRate(), wpe.dry(image.channels(), microphone, workers)));
                }
                job.reached(0.6 + 0.4 * (i + 1) / all.size());
            }
            return tracks;
        };
    }
}
