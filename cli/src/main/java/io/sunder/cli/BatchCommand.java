package io.sunder.cli;

import io.sunder.audio.InputException;
import io.sunder.batch.Batch;
import io.sunder.batch.BatchOutcome;
import io.sunder.output.Failures;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = {
            "Separates a whole corpus, on this machine or on Apache Spark.",
            "Tracks go to DIR/ID/, and a table to DIR/summary.csv. Run it again to resume: it skips what is finished"
                    + " and redoes what has changed."
        },
        footer = {
            "  sunder batch corpus.csv -o tracks",
            "  sunder batch recordings.jsonl.gz --solos supervisions.jsonl.gz --utterances -o enhanced",
            "",
            "where corpus.csv holds",
            "  id,mixture,filters,sources",
            "  monday,monday.wav,room/left.wav|room/right.wav,",
            "  tuesday,tuesday.flac,,3"
        })
final class BatchCommand implements Subcommand {
    private static final int MOST_FAILURES_SHOWN = 30;

    @Parameters(
            paramLabel = "MANIFEST",
            description =
                    "CSV or JSON Lines with id and mixture, and optionally one of filters, solos and sources, method"
                            + " and reference. Paths are relative to it. Or a Kaldi data folder, or lhotse's recordings or cuts.")
    private String manifest;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "DIR",
            required = true,
            description = "The folder to write to; made if need be.")
    private String folder;

    @Option(
            names = "--solos",
            paramLabel = "LABELS",
            description = "Who talks when, for all rows: one RTTM file, or lhotse's supervisions.")
    private @Nullable String labels;

    @Option(names = "--force", description = "Redoes finished rows, and replaces files that no batch wrote.")
    private boolean force;

    @Option(
            names = "--shard",
            paramLabel = "I/N",
            description = "Takes one of N stable shares of the rows. I runs from 1 to N, or from 0 to N-1.")
    private @Nullable String shard;

    @Option(names = "--master", paramLabel = "URL", description = "Runs on Spark, as in local[2] or spark://host:7077.")
    private @Nullable String master;

    @Mixin
    private RecipeOptions recipeOptions;

    @Mixin
    private ThreadOptions threads;

    @Override
    public void extend(CommandSpec spec) {
        recipeOptions.extend(spec);
    }

    @Override
    public void run(Console console) throws IOException {
        BatchOutcome tally = batch().withListener(console).run(manifest, folder);
        List<String> failures = tally.failures();
        console.out()
                .println(tally.done() + " done, " + tally.skipped() + " skipped as finished, " + failures.size()
                        + " failed; see " + tally.summary());
        if (!failures.isEmpty()) {
            String message = failures.size() + (failures.size() == 1 ? " recording" : " recordings") + " failed:\n  "
                    + String.join("\n  ", failures.subList(0, Math.min(MOST_FAILURES_SHOWN, failures.size())))
                    + (failures.size() > MOST_FAILURES_SHOWN ? "\n  The summary has the others." : "");
            throw tally.inputToBlame() ? new InputException(message) : new Failures.Explained(message);
        }
    }

    private Batch batch() {
        Batch batch = Batch.of(recipeOptions.recipe()).withForce(force).withThreads(threads.count());
        batch = labels == null ? batch : batch.withLabels(labels);
        if (shard != null) {
            if (!shard.matches("\\d{1,9}/\\d{1,9}")) {
                throw new InputException("'" + shard + "' is no shard; give I/N, such as 3/8.");
            }
            String[] numbers = shard.split("/", 2);
            batch = batch.withShard(Integer.parseInt(numbers[0]), Integer.parseInt(numbers[1]));
        }
        String cluster = master == null ? System.getProperty("spark.master") : master; // spark-submit sets it.
        if (cluster != null && threads.given()) {
            throw new InputException("On Spark the cluster sets the threads; leave out --threads.");
        }
        return cluster == null ? batch : batch.withMaster(cluster);
    }
}
