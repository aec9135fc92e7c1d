package io.sunder.run.internal;

import io.sunder.audio.Cue;
import io.sunder.audio.Listener;
import io.sunder.audio.Recording;
import io.sunder.corpus.CorpusLabels;
import io.sunder.io.file.Content;
import io.sunder.io.file.FileNames;
import io.sunder.io.file.InputFile;
import io.sunder.io.label.LabelReader;
import io.sunder.io.label.Recordings;
import io.sunder.io.label.Slips;
import io.sunder.io.label.Utterance;
import io.sunder.run.Inputs;
import java.nio.file.Path;
import java.util.List;

/**
 * The turns that a label file or a corpus gives one recording, one by one and in the times of the whole recording.
 *
 * @param recording what the outputs call it
 * @param ownName what the labels call it, if they may use that in place of a speaker's name
 */
public record GivenTurns(String recording, String ownName, List<Utterance> turns, Path file) {
    /** Reads the label file of {@code inputs}, if there is one. */
    public static GivenTurns of(Inputs inputs, BatchEntry entry, Listener listener) {
        String name = entry.recording().isEmpty()
                ? FileNames.stemOf(inputs.mixtureFiles().get(0))
                : entry.recording();
        if (inputs.labelFile().isEmpty()) {
            return new GivenTurns(name, name, entry.turns(), Path.of(entry.labels()));
        }
        Recordings recordings = new Recordings(inputs.mixtureFiles(), entry.recording());
        try (InputFile file = InputFile.open(inputs.labelFile().get())) {
            if (!Content.isJson(file)) {
                return new GivenTurns(name, "", LabelReader.read(file, recordings, listener), file.path());
            }
            CorpusLabels corpus = CorpusLabels.read(file, listener);
            corpus.recordings().forEach(recordings::add);
            String chosen = recordings.chosen(file.path(), listener);
            return new GivenTurns(entry.recording().isEmpty() ? chosen : name, chosen, corpus.of(chosen), file.path());
        }
    }

    /** Where Kaldi knows no speaker, it has the id of the utterance or of the recording stand for one. */
    static boolean namesSpeaker(Utterance turn, String recording) {
        return !turn.speaker().isEmpty()
                && (turn.id().isEmpty()
                        || !(turn.speaker().equals(turn.id()) || turn.speaker().equals(recording)));
    }

    boolean namesSpeaker(Utterance turn) {
        return namesSpeaker(turn, ownName);
    }

    /** Returns the cue of {@code inputs}, fitted to the part that was {@code opened}. */
    public Cue cue(Inputs inputs, Recording opened, Listener listener) {
        double end = inputs.excerptStart() + opened.seconds();
        List<Utterance> named = turns.stream()
                .filter(this::namesSpeaker)
                .filter(turn -> Double.isFinite(turn.end()) || turn.start() < end)
                .map(turn -> Double.isFinite(turn.end()) ? turn : turn.between(turn.start(), end))
                .toList();
        if (named.isEmpty()) {
            return (inputs.labelFile().isEmpty() ? inputs : inputs.withCue(Cue.none())).readCue(opened, listener);
        }
        // Where an excerpt stops sooner, the recording's end is not known and does not matter.
        boolean reachesEnd = opened.frames() + 1 < inputs.excerptDuration() * opened.sampleRate();
        Cue whole = Cue.of(Slips.without(
                LabelReader.solos(named, file), reachesEnd ? end : Double.POSITIVE_INFINITY, file, listener));
        return inputs.withCue(whole).readCue(opened, listener);
    }
}
