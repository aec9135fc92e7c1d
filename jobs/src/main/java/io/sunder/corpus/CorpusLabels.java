package io.sunder.corpus;

import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.io.file.Content;
import io.sunder.io.file.InputFile;
import io.sunder.io.label.Rttm;
import io.sunder.io.label.Spellings;
import io.sunder.io.label.Utterance;
import io.sunder.io.text.TextFile;
import io.sunder.io.text.TextReader;
import io.sunder.output.Failures;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The turns of a whole corpus, by recording. */
public final class CorpusLabels {
    private static final int MOST_TURNS = 2_000_000;
    private static final int MOST_TEXT_BYTES = 1 << 30;

    /** What a turn takes in the heap besides the letters of its id and its text. */
    private static final int TURN_BYTES = 150;

    /** Diarisers pad their turns, and may start the first this many seconds before the recording. */
    private static final double MOST_EARLY = 1;

    private final Path file;
    private final Map<String, List<Utterance>> byRecording = new LinkedHashMap<>();
    private final Spellings speakers = new Spellings();
    private final Map<String, String> words = new HashMap<>();
    private int count;
    private long bytes;
    private int empty;
    private String firstEmpty = "";

    public CorpusLabels(Path file) {
        this.file = file;
    }

    /** Reads lhotse's supervisions or cuts, or RTTM, gzipped or not. */
    public static CorpusLabels read(InputFile file, Listener listener) {
        if (Content.isJson(file)) {
            return LhotseFile.labels(file, listener);
        }
        try (TextReader text = openText(file, listener)) {
            if (!Rttm.recognises(text.head())) {
                throw file.fault("is neither RTTM nor lhotse's supervisions; give one of those for a whole corpus, or"
                        + " name each recording's labels in the manifest's column solos.");
            }
            CorpusLabels labels = new CorpusLabels(file.path());
            Rttm.parseAll(text, listener, labels::add);
            return labels;
        }
    }

    static TextReader openText(InputFile file, Listener listener) {
        checkLines(file);
        return TextReader.open(file, MOST_TEXT_BYTES, listener);
    }

    /** Counting lines is many times quicker than reading them. */
    static void checkLines(InputFile file) {
        if (Content.hasMoreLines(file, MOST_TURNS)) {
            throw tooLong(file.path(), "lines");
        }
    }

    private static InputException tooLong(Path file, String what) {
        return new InputException(file + " has over " + MOST_TURNS + " " + what + ", which is the limit; split the"
                + " corpus, as with 'lhotse split' or Kaldi's split_data.sh, and run each part.");
    }

    void add(String recording, Utterance turn) {
        if (++count > MOST_TURNS) {
            throw tooLong(file, "turns");
        }
        // Refused now, since a heap that is nearly full takes minutes to say so.
        bytes += TURN_BYTES + turn.id().length() + turn.text().length();
        if (bytes > 0.85 * Runtime.getRuntime().maxMemory()) {
            throw new Failures.Explained(file + " is too large. " + Failures.outOfMemory(1));
        }
        if (turn.start() < -MOST_EARLY) {
            throw new InputException(file + ": " + TextFile.quote(turn.id()) + " starts at " + turn.start()
                    + " s, before its recording; correct its time.");
        }
        double start = Math.max(0, turn.start());
        if (turn.end() <= start) {
            firstEmpty = empty++ == 0 ? turn.id() : firstEmpty;
            return;
        }
        String speaker = turn.speaker().equals(turn.id()) ? turn.id() : speakers.of(turn.speaker());
        byRecording
                .computeIfAbsent(recording, unused -> new ArrayList<>())
                .add(new Utterance(
                        turn.id(),
                        speaker,
                        start,
                        turn.end(),
                        turn.text(),
                        shared(turn.language()),
                        shared(turn.gender())));
    }

    private String shared(String word) {
        return words.computeIfAbsent(word, it -> it);
    }

    /** Cuts that overlap each hold a supervision that they share, or their own part of it. */
    void joinRepeats() {
        byRecording.replaceAll((recording, turns) -> {
            Map<String, Utterance> byId = new LinkedHashMap<>();
            turns.forEach(turn -> byId.merge(
                    turn.id(), turn, (a, b) -> a.between(Math.min(a.start(), b.start()), Math.max(a.end(), b.end()))));
            return List.copyOf(byId.values());
        });
    }

    /** Refuses an id that comes twice, and warns of what was left out. */
    void finish(Listener listener) {
        String[] ids = byRecording.values().stream()
                .flatMap(List::stream)
                .map(Utterance::id)
                .toArray(String[]::new);
        Arrays.sort(ids);
        for (int n = 1; n < ids.length; n++) {
            if (!ids[n].isEmpty() && ids[n].equals(ids[n - 1])) {
                throw new InputException(file + " has the id " + TextFile.quote(ids[n]) + " twice; give each its own.");
            }
        }
        if (empty > 0) {
            listener.warn(file + ": " + TextFile.quote(firstEmpty) + " does not end after it starts, and is left out ("
                    + empty + " in all); correct its times.");
        }
    }

    /** Returns the names of the recordings that have turns. */
    public Set<String> recordings() {
        return byRecording.keySet();
    }

    public List<Utterance> of(String recording) {
        return byRecording.getOrDefault(recording, List.of());
    }
}
