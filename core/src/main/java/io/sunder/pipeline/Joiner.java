package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.Journal;
import io.sunder.audio.Listener;
import io.sunder.audio.Track;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Makes many blocks one again. It fades each block's tracks into the next block's, and tells a listener what they said as
 * if one had: each message once, the first history, and each setting's commonest choice.
 */
public final class Joiner {
    private final Journal told;
    /** The last block's samples under the next fade. */
    private final Map<Track, Audio> fading = new HashMap<>();
    /** By setting and then by value. */
    private final Map<String, Map<String, Votes>> choices = new LinkedHashMap<>();

    private record Votes(int blocks, Journal.Choice first) {}

    public Joiner(Listener listener) {
        told = new Journal(listener);
    }

    /** Takes the tracks of a block, and returns the samples that are then final. Blocks must come in order. */
    public Map<Track, Audio> add(Blocks blocks, long block, Map<Track, Audio> tracks) {
        long from = blocks.fadeStart(block) - blocks.start(block);
        long to = blocks.fadeStart(block + 1) - blocks.start(block);
        Map<Track, Audio> pieces = new LinkedHashMap<>();
        tracks.forEach((track, samples) -> {
            Audio piece = samples.read(from, (int) (to - from));
            Audio earlier = fading.remove(track);
            for (int c = 0; earlier != null && c < piece.channelCount(); c++) {
                fade(earlier.channel(c), piece.channel(c));
            }
            if (block + 1 < blocks.count()) {
                fading.put(track, samples.read(to, blocks.fadeLength()));
            }
            pieces.put(track, piece);
        });
        return pieces;
    }

    private static void fade(float[] earlier, float[] later) {
        for (int i = 0; i < earlier.length; i++) {
            float share = (i + 0.5f) / earlier.length;
            later[i] = earlier[i] + share * share * (3 - 2 * share) * (later[i] - earlier[i]);
        }
    }

    /** Takes what some blocks said. */
    public void hear(Journal said) {
        said.notes().forEach(told::note);
        said.warnings().forEach(told::warn);
        for (Journal.History history : said.histories()) {
            if (told.histories().stream().noneMatch(old -> old.quantity().equals(history.quantity()))) {
                told.history(history.quantity(), history.values());
            }
        }
        for (Journal.Choice choice : said.choices()) {
            choices.computeIfAbsent(choice.setting(), key -> new LinkedHashMap<>())
                    .merge(choice.value(), new Votes(1, choice), (old, one) -> new Votes(old.blocks + 1, old.first));
        }
    }

    /** Reports the choices that have been heard since the last call. */
    public void reportChoices() {
        for (Map<String, Votes> values : choices.values()) {
            int all = values.values().stream().mapToInt(Votes::blocks).sum();
            Votes most = values.values().stream()
                    .reduce((a, b) -> b.blocks > a.blocks ? b : a)
                    .orElseThrow();
            String share = most.blocks == all ? "" : " (in " + most.blocks + " of " + all + " blocks)";
            told.chose(most.first.setting(), most.first.value(), most.first.reason() + share);
        }
        choices.clear();
    }
}
