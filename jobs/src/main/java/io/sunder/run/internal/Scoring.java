package io.sunder.run.internal;

import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.audio.Recording;
import io.sunder.io.AudioFile;
import io.sunder.io.AudioFiles;
import io.sunder.io.file.FileNames;
import io.sunder.output.Counted;
import io.sunder.output.SoundFolders;
import io.sunder.output.View;
import io.sunder.report.TrackScores;
import io.sunder.score.BssEval;
import io.sunder.score.Score;
import io.sunder.score.Scores;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/**
 * Scores a job's tracks against references. They are paired by name if their names are the tracks', and otherwise so
 * that they fit best. Mono references are dry sources, and judge a track's first channel; others are images.
 */
final class Scoring implements AutoCloseable {
    private final List<Path> paths;
    private final List<AudioFile> references = new ArrayList<>();

    /** Opens the references, which are files or folders of them; there may be none. */
    Scoring(List<Path> given, Function<Path, AudioFile> opener) throws IOException {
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
            throw new InputException(Counted.thereAre(sources, "source") + " but "
                    + Counted.of(paths.size(), "reference") + "; give one for each.");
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
                throw new InputException("The reference " + paths.get(n) + " has " + Counted.of(channels, "channel")
                        + "; give mono references only, or "
                        + (images ? "" : "ask for images and give ") + "references of " + mixture.channelCount()
                        + " channels only.");
            }
        }
    }

    /** Scores the sources' {@code tracks}, which were written at {@code gain}. Silent references get no line. */
    TrackScores score(Recording mixture, Map<String, Path> tracks, double gain, int threads, Listener listener)
            throws IOException {
        if (paths.isEmpty()) {
            return TrackScores.NONE;
        }
        if (tracks.size() != paths.size()) {
            listener.warn("There are no scores, since Sunder found " + Counted.of(tracks.size(), "source")
                    + " and was given " + Counted.of(paths.size(), "reference") + "; state the number of sources.");
            return TrackScores.NONE;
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
            return byTrack(names, before, after, listener);
        }
    }

    private TrackScores byTrack(List<String> names, Scores before, Scores after, Listener listener) {
        TrackScores scores = new TrackScores(new LinkedHashMap<>(), new LinkedHashMap<>());
        for (int n = 0; n < names.size(); n++) {
            Score score = after.sources().get(n);
            if (score.referenceIsSilent()) {
                listener.warn("The reference " + paths.get(n) + " is silent and scores nothing; check that file.");
            } else {
                String track = names.get(score.estimateIndex());
                scores.after().put(track, score);
                scores.before().put(track, before.sources().get(n));
            }
        }
        return scores;
    }

    @Override
    public void close() {
        references.forEach(AudioFile::close);
    }
}
