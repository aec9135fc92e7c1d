package io.sunder.corpus;

import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.io.file.InputFile;
import io.sunder.io.label.Utterance;
import io.sunder.io.text.Csv;
import io.sunder.io.text.TextFile;
import io.sunder.io.text.TextReader;
import io.sunder.io.text.Times;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.regex.Pattern;

/** Reads a Kaldi data folder. Each of its files has a key and a value to a line. */
public final class KaldiFolder {
    public static final String RECORDINGS = "wav.scp";
    static final String SEGMENTS = "segments";
    static final String SPEAKERS = "utt2spk";
    static final String TEXT = "text";
    public static final List<String> FILES = List.of(RECORDINGS, SEGMENTS, SPEAKERS, TEXT);

    private static final Pattern BLANKS = Pattern.compile("\\h+");
    private static final Pattern IN_ARCHIVE = Pattern.compile(".*:\\d+");

    @FunctionalInterface
    private interface Lines {
        void take(int line, String key, String value);
    }

    private final Map<String, Path> files;
    private final Listener listener;
    private final Map<String, String> names = new HashMap<>();
    private final Map<String, Utterance> turns = new LinkedHashMap<>();

    private KaldiFolder(Map<String, Path> files, Listener listener) {
        this.files = files;
        this.listener = listener;
    }

    /** Takes those of {@link #FILES} that exist, by name; {@link #RECORDINGS} must. */
    public static Corpus read(Map<String, Path> files, Corpus.Complaints complaints, Listener listener) {
        KaldiFolder folder = new KaldiFolder(files, listener);
        return new Corpus(folder.recordings(complaints), folder.labels());
    }

    private List<Corpus.Entry> recordings(Corpus.Complaints complaints) {
        List<Corpus.Entry> recordings = new ArrayList<>();
        forEachLine(RECORDINGS, (line, id, sound) -> {
            if (sound.endsWith("|") || sound.startsWith("|")) {
                complaints.add(
                        line,
                        id,
                        "wav.scp gives a command, and Sunder runs none. If it only converts a file, name that file:"
                                + " FLAC, SPHERE, MP3 and others are read as they are. Otherwise run it yourself, into a"
                                + " file.");
            } else if (sound.isEmpty()
                    || sound.equals("-")
                    || IN_ARCHIVE.matcher(sound).matches()) {
                complaints.add(
                        line,
                        id,
                        "wav.scp gives no file of its own for it; name one, or write it from its archive with Kaldi's"
                                + " wav-copy.");
            } else {
                recordings.add(new Corpus.Entry(line, id, List.of(sound), List.of()));
            }
        });
        return recordings;
    }

    private CorpusLabels labels() {
        CorpusLabels labels = new CorpusLabels(files.getOrDefault(SEGMENTS, Path.of(SEGMENTS)));
        if (!files.containsKey(SEGMENTS)) {
            return labels;
        }
        List<String> recordings = segments();
        if (recordings.isEmpty()) {
            throw new InputException(
                    files.get(SEGMENTS) + " is empty; write it again, or remove it to separate blindly.");
        }
        amend(SPEAKERS, (turn, speaker) -> {
            if (speaker.isEmpty() || !turn.speaker().isEmpty()) {
                throw new InputException(TextFile.quote(turn.id()) + " has no speaker, or two; give it one.");
            }
            return turn.named(turn.id(), speaker.equals(turn.id()) ? turn.id() : shared(speaker));
        });
        amend(TEXT, Utterance::saying);
        Iterator<Utterance> each = turns.values().iterator();
        for (String recording : recordings) {
            Utterance turn = each.next();
            if (turn.speaker().isEmpty() && files.containsKey(SPEAKERS)) {
                throw new InputException(files.get(SPEAKERS) + " lacks " + TextFile.quote(turn.id())
                        + ", which segments" + " has; add it, or run Kaldi's fix_data_dir.sh.");
            }
            labels.add(recording, turn);
            each.remove();
        }
        labels.finish(listener);
        return labels;
    }

    /** Reads the turns, and returns the recording of each. */
    private List<String> segments() {
        List<String> recordings = new ArrayList<>();
        forEachLine(SEGMENTS, (line, id, value) -> {
            String[] fields = BLANKS.split(value, -1);
            // A fifth field picks a channel, and all are used.
            if (fields.length != 3 && fields.length != 4) {
                throw new InputException("this is not a whole segment; write it as UTTERANCE RECORDING START END.");
            }
            double start = Times.parse(fields[1]).doubleValue(),
                    end = Times.parse(fields[2]).doubleValue();
            Utterance turn = Utterance.of("", start, end == -1 ? Double.POSITIVE_INFINITY : end);
            if (turns.put(id, turn.named(id, "")) != null) {
                throw new InputException("the id " + TextFile.quote(id) + " comes twice; give each its own.");
            }
            recordings.add(shared(fields[0]));
        });
        return recordings;
    }

    /** Keeps one copy of a name that many turns have. */
    private String shared(String name) {
        return names.computeIfAbsent(name, it -> it);
    }

    private void amend(String file, BiFunction<Utterance, String, Utterance> change) {
        if (files.containsKey(file)) {
            forEachLine(
                    file, (line, id, value) -> turns.computeIfPresent(id, (key, turn) -> change.apply(turn, value)));
        }
    }

    private void forEachLine(String name, Lines sink) {
        try (InputFile file = InputFile.open(Objects.requireNonNull(files.get(name)));
                TextReader text = CorpusLabels.openText(file, listener)) {
            text.forEachPage(page -> {
                int number = page.firstLine();
                for (String line : page.text().lines().map(Csv::trim).toList()) {
                    String[] parts = BLANKS.split(line, 2);
                    try {
                        if (!line.isEmpty()) {
                            sink.take(number, parts[0], parts.length > 1 ? parts[1] : "");
                        }
                    } catch (InputException e) {
                        throw text.fault(number, String.valueOf(e.getMessage()));
                    }
                    number++;
                }
            });
        }
    }
}
