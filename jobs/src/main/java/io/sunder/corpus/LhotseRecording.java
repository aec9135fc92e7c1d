package io.sunder.corpus;

import io.sunder.audio.InputException;
import io.sunder.io.text.TextFile;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** A recording of lhotse's: its files, and which of their channels it and its cuts use. */
final class LhotseRecording {
    /** @param channels the number that lhotse gives each of the file's own */
    private record SoundFile(String name, List<Integer> channels) {}

    private final int line;
    private final String id;
    private final List<SoundFile> files = new ArrayList<>();
    private final Set<Integer> own = new HashSet<>();
    private final Set<Integer> ofCuts = new HashSet<>();
    private String problem = "";

    LhotseRecording(LhotseItem recording) {
        line = recording.line();
        id = recording.name("id");
        add(recording);
    }

    /** A cut may carry only those of its recording's files that it uses. */
    void addCut(LhotseItem recording, List<Integer> channels) {
        add(recording);
        ofCuts.addAll(channels);
    }

    private void add(LhotseItem recording) {
        try {
            if (!recording.items("transforms").isEmpty()) {
                throw new InputException("lhotse changes its sound on loading, as by resampling or perturbing; give the"
                        + " manifest from before that, or write the sound to files with CutSet.save_audios.");
            }
            for (LhotseItem source : recording.items("sources")) {
                SoundFile file = new SoundFile(location(source), source.integers("channels"));
                if (!files.contains(file)) {
                    checkNew(file);
                    files.add(file);
                }
                own.addAll(recording.has("channel_ids") ? recording.integers("channel_ids") : file.channels());
            }
        } catch (InputException e) {
            problem = String.valueOf(e.getMessage());
        }
    }

    private void checkNew(SoundFile file) {
        if (files.stream().flatMap(other -> other.channels().stream()).anyMatch(file.channels()::contains)) {
            throw new InputException("two of its files claim one channel; give each recording its own id, and each of"
                    + " its channels its own number.");
        }
    }

    private static String location(LhotseItem source) {
        String type = source.text("type");
        if (type.equals("command")
                || (type.equals("url") && source.text("source").startsWith("pipe:"))) {
            throw new InputException("its source is a command, and Sunder runs none; write the sound to files, as with"
                    + " lhotse's CutSet.save_audios, or name the file that the command reads, with the type 'file'.");
        }
        if (!type.equals("file") && !type.equals("url")) {
            throw new InputException("its source has the type " + TextFile.quote(type)
                    + ", not 'file'; write the sound to" + " files, as with lhotse's CutSet.save_audios.");
        }
        return source.name("source");
    }

    Optional<Corpus.Entry> entry(Corpus.Complaints complaints) {
        // Cuts of a single channel say where a supervision is, and separating needs the others too.
        Set<Integer> wanted = ofCuts.size() > 1 ? ofCuts : own;
        List<String> names = new ArrayList<>();
        List<Integer> channels = new ArrayList<>();
        int total = 0;
        for (SoundFile file : files) {
            if (file.channels().isEmpty() || file.channels().stream().anyMatch(wanted::contains)) {
                names.add(file.name());
                for (int channel : file.channels()) {
                    if (wanted.contains(channel)) {
                        channels.add(total);
                    }
                    total++;
                }
            }
        }
        if (problem.isEmpty() && (names.isEmpty() || channels.size() < wanted.size())) {
            problem = "its sources lack channels that it or its cuts name; list a file for each.";
        }
        if (!problem.isEmpty()) {
            complaints.add(line, id, problem);
            return Optional.empty();
        }
        return Optional.of(new Corpus.Entry(line, id, names, channels.size() == total ? List.of() : channels));
    }
}
