package io.sunder.diarise;

import io.sunder.audio.Listener;
import java.util.List;
import java.util.function.Consumer;

/**
 * Who speaks when in a recording, and what its passages are like.
 *
 * @param talkers if there are labels, those that they name, and then any whom they leave out
 * @param count how likely each number of talkers is, whatever was given
 * @param remarks what users should know of the talkers, if they are separated by this
 */
public record Diarisation(List<Talker> talkers, List<Region> regions, Count count, Consumer<Listener> remarks) {
    /**
     * One person, wherever they go.
     *
     * @param alone when the talker surely dominates; separating finds the rest of its turns
     * @param labelled when labels say that it sounds
     */
    public record Talker(Timeline alone, Timeline labelled) {}

    /** Returns this for a recording that turns out to have one talker. In loud noise it may have shown no run. */
    public Diarisation asOneTalker() {
        Timeline all = talkers.isEmpty()
                ? Timeline.covering(regions.stream().map(Region::when))
                : Timeline.union(talkers.stream().map(Talker::alone).toList());
        return new Diarisation(
                List.of(new Talker(all, Timeline.EMPTY)), regions, new Count(new double[1]), listener -> {});
    }

    /** Tells whether one source mostly sounds alone for a while, rather than all at once. */
    public boolean takesTurns() {
        return Region.takesTurns(regions);
    }
}
