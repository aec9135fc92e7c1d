package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.TrackSink;
import java.util.HashMap;
import java.util.Map;

/** Fades each block's tracks into the next block's, and passes on the samples that are then final. */
public final class Joiner {
    private final TrackSink sink;
    /** The last block's samples under the next fade, by track. */
    private final Map<String, Audio> fading = new HashMap<>();

    public Joiner(TrackSink sink) {
        this.sink = sink;
    }

    /** Takes the tracks of a block; blocks must come in order. */
    public void add(Blocks blocks, long block, Map<String, Audio> tracks) {
        long from = blocks.fadeStart(block) - blocks.start(block);
        long to = blocks.fadeStart(block + 1) - blocks.start(block);
        tracks.forEach((name, track) -> {
            Audio piece = track.read(from, (int) (to - from));
            Audio earlier = fading.remove(name);
            for (int c = 0; earlier != null && c < piece.channelCount(); c++) {
                fade(earlier.channel(c), piece.channel(c));
            }
            if (block + 1 < blocks.count()) {
                fading.put(name, track.read(to, blocks.fadeLength()));
            }
            sink.append(name, piece);
        });
    }

    private static void fade(float[] earlier, float[] later) {
        for (int i = 0; i < earlier.length; i++) {
            float share = (i + 0.5f) / earlier.length;
            later[i] = earlier[i] + share * share * (3 - 2 * share) * (later[i] - earlier[i]);
        }
    }
}
