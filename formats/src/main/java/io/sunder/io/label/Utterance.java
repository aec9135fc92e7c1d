package io.sunder.io.label;

import java.io.Serializable;

/**
 * One turn as a corpus or a label file gives it, in seconds from the start of its recording. What is not given is
 * empty.
 *
 * @param end infinite for one that lasts to the end of the recording
 */
public record Utterance(
        String id, String speaker, double start, double end, String text, String language, String gender)
        implements Serializable {

    public static Utterance of(String speaker, double start, double end) {
        return new Utterance("", speaker, start, end, "", "", "");
    }

    public Utterance named(String newId, String newSpeaker) {
        return new Utterance(newId, newSpeaker, start, end, text, language, gender);
    }

    public Utterance between(double from, double to) {
        return new Utterance(id, speaker, from, to, text, language, gender);
    }

    public Utterance saying(String words) {
        return new Utterance(id, speaker, start, end, words, language, gender);
    }
}
