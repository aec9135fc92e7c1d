package io.sunder.batch;

import io.sunder.audio.Listener;
import io.sunder.io.AudioFile;
import io.sunder.io.AudioFiles;
import io.sunder.io.FilterFiles;
import io.sunder.io.LabelFiles;
import io.sunder.report.Report;
import io.sunder.run.Cue;
import io.sunder.run.Failures;
import io.sunder.run.Journal;
import io.sunder.run.Outcome;
import io.sunder.run.OutputFolder;
import io.sunder.run.Scoring;
import io.sunder.run.SeparationJob;
import java.io.File;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.BiFunction;

/**
 * A row to be separated, anywhere and any number of times at once. Each attempt writes only to a new folder of its own
 * under {@code workFolder}; the {@link Ledger} then gives one attempt's files their final names.
 *
 * @param bytes the size of the mixture, as a guide to how long it takes
 */
public record Task(Row row, String workFolder, long bytes) implements Serializable {
    /** Returns the location of a folder that no other attempt uses. */
    public String newFolder(Storage storage) {
        return storage.resolve(workFolder, UUID.randomUUID().toString());
    }

    /** Makes one attempt. A failure of any kind is a result too. */
    public Result attempt(Storage storage, int threads, Listener listener) throws IOException {
        return attempt(storage, threads, listener, (cue, told) -> cue);
    }

    /** Makes one attempt with the cue that {@code adapter} makes of the row's own and the job's listener. */
    public Result attempt(Storage storage, int threads, Listener listener, BiFunction<Cue, Listener, Cue> adapter)
            throws IOException {
        Journal journal = new Journal(listener);
        try (Scratch scratch = new Scratch(storage)) {
            try {
                return separate(storage, scratch, threads, journal, adapter);
            } catch (IOException | RuntimeException | OutOfMemoryError e) {
                return Result.failed(row.id(), e, scratch.inUsersTerms(Failures.describe(e)), journal.seconds());
            }
        }
    }

    private Result separate(
            Storage storage, Scratch scratch, int threads, Journal journal, BiFunction<Cue, Listener, Cue> adapter)
            throws IOException {
        String folder = newFolder(storage);
        Path outbox = scratch.outbox(folder);
        List<Path> mixtureFiles = scratch.fetch(row.mixture());
        try (AudioFile mixture = AudioFiles.reader().withListener(journal).open(mixtureFiles);
                Scoring scoring = new Scoring(scratch.fetch(row.references()), AudioFiles::open);
                OutputFolder out = OutputFolder.open(outbox, false, List.of())) {
            Cue cue = adapter.apply(cue(scratch, mixture, journal), journal);
            Outcome outcome =
                    new SeparationJob(mixtureFiles, mixture, cue, row.recipe()).run(out, scoring, threads, journal);
            if (row.recipe().report()) {
                Report.write(outcome, out);
            }
            Map<String, Long> files = new TreeMap<>();
            for (Path file : out.commit()) {
                String name = outbox.relativize(file).toString().replace(File.separatorChar, '/');
                files.put(name, Files.size(file));
                scratch.deliver(file, storage.resolve(folder, name));
            }
            return new Result(
                    row.id(),
                    Result.Status.DONE,
                    folder,
                    files,
                    journal.seconds(),
                    mixture.seconds(),
                    outcome.scores().isEmpty() ? List.of() : List.of(Scoring.Line.mean(outcome.scores())),
                    scratch.inUsersTerms(String.join(" ", journal.warnings())));
        }
    }

    /** Reads what the row gives besides its mixture. */
    public Cue cue(Scratch scratch, AudioFile mixture, Listener listener) throws IOException {
        if (!row.filters().isEmpty()) {
            List<Path> files = scratch.fetch(row.filters());
            return new Cue.Known(
                    files,
                    FilterFiles.reader()
                            .withListener(listener)
                            .withMixture(mixture)
                            .read(files));
        }
        if (!row.solos().isEmpty()) {
            List<Path> files = scratch.fetch(row.solos());
            return new Cue.Labelled(files, LabelFiles.read(files.get(0), listener));
        }
        return new Cue.Counted(row.sources());
    }
}
