package io.sunder.run.internal;

import io.sunder.audio.Cue;
import io.sunder.audio.Journal;
import io.sunder.audio.Listener;
import io.sunder.audio.Recording;
import io.sunder.audio.Solos;
import io.sunder.audio.Track;
import io.sunder.audio.TrackSink;
import io.sunder.corpus.Clip;
import io.sunder.corpus.ResultManifests;
import io.sunder.io.AudioFile;
import io.sunder.io.LabelFiles;
import io.sunder.io.TrackWriter;
import io.sunder.io.file.FileNames;
import io.sunder.output.OutputFolder;
import io.sunder.report.Report;
import io.sunder.report.RunResult;
import io.sunder.report.TrackScores;
import io.sunder.run.Inputs;
import io.sunder.run.Recipe;
import io.sunder.separate.Findings;
import io.sunder.separate.Separator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The steps of one job from files to files, as the library, the command, a batch and Spark all take them. */
public record JobRun(Inputs inputs, Recipe recipe, boolean force, int threads, Listener listener, BatchEntry entry) {
    /** The step that gives the tracks. A cluster puts in its place the joining of blocks from other machines. */
    @FunctionalInterface
    public interface Separating {
        Optional<Findings> separate(Separator separator, Recording mixture, Cue cue, TrackSink sink, Listener listener);
    }

    public static final Separating HERE =
            (separator, mixture, cue, sink, listener) -> Optional.of(separator.separate(mixture, cue, sink));

    private static final String AUDACITY = "turns.txt";
    private static final String RTTM = "turns.rttm";
    private static final String HISTORY = "history.csv";

    public RunResult run(Path destination, Separating step) throws IOException {
        long start = System.nanoTime();
        Journal journal = new Journal(listener);
        Separator separator = recipe.separator().withThreads(threads).withListener(journal);
        try (AudioFile mixture = inputs.openMixture(journal);
                Scoring scoring = new Scoring(inputs.references(), file -> inputs.openAlongside(file, journal))) {
            GivenTurns given = GivenTurns.of(inputs, entry, journal);
            Cue cue = given.cue(inputs, mixture, journal);
            boolean images = !recipe.mono()
                    && !recipe.dry()
                    && (recipe.images() || cue.filters().isEmpty());
            scoring.check(mixture, cue.names().size(), images);
            try (OutputFolder folder = OutputFolder.open(destination, force, inputFiles());
                    TrackWriter writer = TrackWriter.create(folder.staging(), recipe.format(), journal)) {
                List<String> extras = reserve(cue, folder);
                mixture.timeReference().ifPresent(writer::setTimeReference);
                TrackFiles sink = new TrackFiles(writer, folder, names());
                Optional<Findings> findings = step.separate(separator, mixture, cue, sink, journal);
                Map<Track, String> tracks = sink.finish();
                double seconds = (System.nanoTime() - start) * 1e-9;
                TrackScores scores = scoring.score(mixture, sink.sources(), writer.gain(), threads, journal);
                RunResult result = new RunResult(
                        call(scoring, images),
                        mixture,
                        cue,
                        destination,
                        tracks,
                        extras,
                        writer.gain(),
                        scores,
                        findings,
                        findings.flatMap(Findings::turns).map(names()::of),
                        journal,
                        seconds);
                writeExtras(result, given, folder);
                folder.commit();
                return result;
            }
        }
    }

    private TrackNames names() {
        return new TrackNames(recipe.names());
    }

    private List<Path> inputFiles() {
        return Stream.of(inputs.mixtureFiles(), inputs.cueFiles(), inputs.references())
                .flatMap(List::stream)
                .toList();
    }

    private RunResult.Call call(Scoring scoring, boolean images) {
        return new RunResult.Call(
                inputs.mixtureFiles(),
                inputs.cueFiles(),
                scoring.paths(),
                recipe.method(),
                recipe.settings(),
                images,
                recipe.format(),
                threads);
    }

    /** Refuses taken names before the long work, and returns those of the files besides the tracks. */
    private List<String> reserve(Cue cue, OutputFolder folder) throws IOException {
        List<String> tracks = new ArrayList<>(cue.names());
        if (recipe.residual()) {
            tracks.add(Track.RESIDUAL.name());
        }
        for (String stem : FileNames.stems(tracks.stream().map(names()::of).toList())) {
            folder.file(stem + ".wav");
        }
        List<String> extras = new ArrayList<>();
        if (recipe.turns()) {
            extras.addAll(List.of(AUDACITY, RTTM));
        }
        if (recipe.utterances()) {
            extras.add(Clip.INDEX);
        }
        if (recipe.utterances() && standsAlone()) {
            ResultManifests.checkFolder(folder.destination("").toAbsolutePath().toString());
            extras.addAll(ResultManifests.FILES);
        }
        if (recipe.history()) {
            extras.add(HISTORY);
        }
        for (String extra : extras) {
            folder.file(extra);
        }
        if (recipe.report()) {
            Report.reserve(folder);
            extras.add(Report.FILE);
        }
        return extras;
    }

    private void writeExtras(RunResult result, GivenTurns given, OutputFolder folder) throws IOException {
        int rate = result.mixture().sampleRate();
        long first = Math.round(inputs.excerptStart() * rate);
        if (recipe.turns()) {
            Optional<Solos> turns = result.turns().map(own -> later(own, (double) first / rate));
            Files.writeString(
                    folder.file(AUDACITY), turns.map(LabelFiles::toAudacity).orElse(""));
            Files.writeString(
                    folder.file(RTTM),
                    turns.map(all -> LabelFiles.toRttm(all, given.recording())).orElse(""));
            if (first > 0) {
                result.journal()
                        .note("The turns count from the start of the recording, and the tracks from the excerpt's.");
            }
        }
        if (recipe.utterances()) {
            UtteranceFiles utterances = new UtteranceFiles(result, given, names(), folder, first);
            List<Clip> clips = utterances.write();
            if (standsAlone()) {
                utterances.list(clips);
                ResultManifests.remark(recipe.format()).ifPresent(result.journal()::note);
            }
        }
        if (recipe.history()) {
            Files.writeString(folder.file(HISTORY), history(result.journal()));
        }
        if (recipe.report()) {
            Report.write(result, folder);
        }
        folder.warnOfLeftovers(result.journal());
    }

    /** A batch lists the utterances of all its rows together. */
    private boolean standsAlone() {
        return entry.recording().isEmpty();
    }

    /** Labels always count from the start of the recording, so that they can be read and scored against it. */
    private static Solos later(Solos turns, double seconds) {
        Solos.Builder moved = Solos.builder();
        for (int n = 0; n < turns.names().size(); n++) {
            for (Solos.Span span : turns.spans(n)) {
                moved.add(turns.names().get(n), seconds + span.start(), seconds + span.end());
            }
        }
        return moved.build();
    }

    private static String history(Journal journal) {
        if (journal.histories().isEmpty()) {
            journal.note("This run has no iterations to show, so " + HISTORY + " holds only its header.");
        }
        StringBuilder table = new StringBuilder("quantity,iteration,value\n");
        for (Journal.History solve : journal.histories()) {
            for (int i = 0; i < solve.values().length; i++) {
                table.append('"' + solve.quantity() + "\"," + (i + 1) + "," + solve.values()[i] + "\n");
            }
        }
        return table.toString();
    }
}
