package io.sunder.run.internal;

import io.sunder.io.label.Utterance;
import java.io.Serializable;
import java.util.List;

/**
 * What a batch knows of one recording besides its files.
 *
 * @param recording its name in the corpus
 * @param turns its share of the labels that serve all rows; perhaps none
 * @param labels where those come from, for messages
 */
public record BatchEntry(String recording, List<Utterance> turns, String labels) implements Serializable {
    /** For a job that is not part of a batch. */
    public static final BatchEntry NONE = new BatchEntry("", List.of(), "");

    /** Returns whether any turn says who speaks. */
    public boolean namesSpeakers() {
        return turns.stream().anyMatch(turn -> GivenTurns.namesSpeaker(turn, recording));
    }
}
