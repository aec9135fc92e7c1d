package io.sunder.run;

import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.audio.Recording;
import io.sunder.io.AudioFile;
import io.sunder.io.AudioFiles;
import io.sunder.io.file.FileNames;
import io.sunder.score.BssEval;
import io.sunder.score.Score;
import io.sunder.score.Scores;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/**
 * Scores a job's tracks against references. They are paired by name if their names are the tracks', and otherwise so
 * that they fit best. Mono references are dry sources, and judge a track's first channel; others are images.
 */
public final class Scoring implements AutoCloseable {
    /** One track's figures in dB, and the SDR that the mixture itself gets against the same reference. */
    public record Line(String track, double sdr, double sir, double sar, double mixtureSdr) implements Serializable {
        /** Returns the mean of at least one line. */
        public static Line mean(List<Line> lines) {
            double sdr = 0, sir = 0, sar = 0, mixtureSdr = 0;
            for (Line line : lines) {
                sdr += line.sdr / lines.size();
                sir += line.sir / lines.size();
                sar += line.sar / lines.size();
                mixtureSdr += line.mixtureSdr / lines.size();
            }
            return new Line("mean", sdr, sir, sar, mixtureSdr);
        }
    }

    private final List<Path> paths;
    private final List<AudioFile> references = new ArrayList<>();

    /** Opens the references, which are files or folders of them; there may be none. */
    public Scoring(List<Path> given, Function<Path, AudioFile> opener) throws IOException {
        paths = SoundFolders.expand(given);
        try {
            for (Path path : paths) {
                references.add(opener.apply(path));
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    List<Path> paths() {
        return paths;
    }

    /** Refuses references that could not score these tracks. A {@code sources} of 0 means that it is not yet known. */
    void check(Recording mixture, int sources, boolean images) {
        if (!paths.isEmpty() && sources > 0 && sources != paths.size()) {
            throw new InputException(
                    "There are " + sources + " sources but " + paths.size() + " references; give one for each.");
        }
        for (int n = 0; n < paths.size(); n++) {
            Recording reference = references.get(n);
            if (reference.sampleRate() != mixture.sampleRate()) {
                throw new InputException("The reference " + paths.get(n) + " is sampled at " + reference.sampleRate()
                        + " Hz but the mixture at " + mixture.sampleRate() + " Hz; resample it.");
            }
            int channels = reference.channelCount();
            if (channels != references.get(0).channelCount()
                    || (channels != 1 && !(images && channels == mixture.channelCount()))) {
                throw new InputException("The reference " + paths.get(n) + " has " + channels
                        + (channels == 1 ? " channel" : " channels") + "; give mono references only, or "
                        + (images ? "" : "add --images and give ") + "references of " + mixture.channelCount()
                        + " channels only.");
            }
        }
    }

    /** Scores the sources' {@code tracks}, which were written at {@code gain}. Silent references get no line. */
    List<Line> score(Recording mixture, Map<String, Path> tracks, double gain, int threads, Listener listener)
            throws IOException {
        if (paths.isEmpty()) {
            return List.of();
        }
        if (tracks.size() != paths.size()) {
            listener.warn("There are no scores, since " + tracks.size() + " sources were found and " + paths.size()
                    + " references given; state the number of sources.");
            return List.of();
        }
        List<String> stems = paths.stream().map(FileNames::stemOf).toList();
        // Blind tracks are numbered by place, which says nothing of a reference that has the same number.
        boolean byName = Set.copyOf(stems).equals(tracks.keySet()) && !tracks.containsKey("source-1");
        List<String> names = byName ? stems : List.copyOf(tracks.keySet());
        int channels = references.get(0).channelCount();
        BssEval measure = (channels == 1 ? BssEval.sources() : BssEval.images())
                .withThreads(threads)
                .withListener(listener);
        try (Scoring written = new Scoring(names.stream().map(tracks::get).toList(), AudioFiles::open)) {
            List<View> estimates = written.references.stream()
                    .map(track -> new View(track, channels, (float) (1 / gain)))
                    .toList();
            Scores after = measure.withPermutation(!byName).evaluate(references, estimates);
            Scores before =
                    measure.evaluate(references, Collections.nCopies(names.size(), new View(mixture, channels, 1)));
            return lines(names, before, after, listener);
        }
    }

    private List<Line> lines(List<String> names, Scores before, Scores after, Listener listener) {
        List<Line> lines = new ArrayList<>();
        for (int n = 0; n < names.size(); n++) {
            Score score = after.sources().get(n);
            if (score.referenceIsSilent()) {
                listener.warn("The reference " + paths.get(n) + " is silent and scores nothing; check that file.");
            } else {
                double mixtureSdr = before.sources().get(n).sdr();
                lines.add(
                        new Line(names.get(score.estimateIndex()), score.sdr(), score.sir(), score.sar(), mixtureSdr));
            }
        }
        return lines;
    }

    @Override
    public void close() {
        references.forEach(AudioFile::close);
    }
}
