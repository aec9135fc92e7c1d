package io.sunder.spark;

import io.sunder.audio.InputException;
import io.sunder.batch.runner.Attempt;
import io.sunder.batch.runner.RowTask;
import io.sunder.batch.runner.Runner;
import io.sunder.batch.runner.Storage;
import io.sunder.output.Failures;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.jar.JarFile;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.apache.spark.util.SerializableConfiguration;
import scala.Option;

/**
 * Runs each row as Spark jobs of its own, many rows at once. One job for all would be given up as a whole when one row
 * keeps killing its executors, and would hold back every result until the last.
 */
final class SparkRunner implements Runner {
    private final SparkConf settings;
    private final Configuration hadoop;

    SparkRunner(SparkConf settings) {
        this.settings = settings;
        this.hadoop = SparkHadoopUtil.get().newConfiguration(settings);
    }

    @Override
    public Storage storage() {
        return new HadoopStorage(hadoop);
    }

    @Override
    public void run(List<RowTask> tasks, Consumer<Attempt> results) throws IOException {
        int rowsAtOnce = settings.getInt("spark.sunder.rows", 512);
        // With rows enough to fill the cluster, cutting them up would only add reading and writing.
        double pieceSeconds =
                tasks.size() < rowsAtOnce ? settings.getDouble("spark.sunder.piece", 120) : Double.POSITIVE_INFINITY;
        ExecutorService drivers = Executors.newFixedThreadPool(Math.max(1, Math.min(rowsAtOnce, tasks.size())));
        try (JavaSparkContext spark = connect()) {
            Broadcast<SerializableConfiguration> shared = spark.broadcast(new SerializableConfiguration(hadoop));
            CompletionService<RowTask> ended = new ExecutorCompletionService<>(drivers);
            for (RowTask task : tasks) {
                var unused =
                        ended.submit(() -> results.accept(drive(spark, new RowJob(task, shared, pieceSeconds))), task);
            }
            for (int n = 0; n < tasks.size(); n++) {
                ended.take().get();
            }
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("The batch was stopped.");
        } finally {
            drivers.shutdownNow();
        }
    }

    private Attempt drive(JavaSparkContext spark, RowJob job) {
        long start = System.nanoTime();
        try {
            spark.setJobDescription(job.task().row().id());
            return job.run(spark);
        } catch (Exception e) { // Scala throws checked exceptions without declaring them.
            if (spark.sc().isStopped() || Failures.shuttingDown()) {
                throw lost();
            }
            Throwable cause = e.getCause() instanceof Failures.Explained || e.getCause() instanceof InputException
                    ? e.getCause()
                    : new Failures.Explained("Spark gave it up: " + firstLine(e));
            return Attempt.of(job.task().row().id(), cause, (System.nanoTime() - start) * 1e-9);
        }
    }

    private JavaSparkContext connect() throws IOException {
        List<String> jars = ownJars();
        // Java can name only ASCII files if a worker's locale is C, or is not installed.
        if (!settings.contains("spark.executorEnv.LANG")) {
            settings.setIfMissing("spark.executorEnv.LC_ALL", "C.UTF-8");
        }
        JavaSparkContext spark;
        try {
            spark = new JavaSparkContext(settings);
        } catch (Exception e) {
            throw new InputException(
                    "Spark cannot start at '" + settings.get("spark.master") + "' (" + firstLine(e)
                            + "); give a master that is running, such as local[2] or spark://host:7077.",
                    e);
        }
        if (!spark.isLocal()) {
            jars.forEach(spark::addJar);
        }
        return spark;
    }

    private Failures.Explained lost() {
        return new Failures.Explained("Spark at " + settings.get("spark.master")
                + " has stopped or cannot be reached; run the same command again to resume.");
    }

    /** Returns this jar and those that its manifest names, for the executors. They stay apart, as their licences ask. */
    private static List<String> ownJars() throws IOException {
        List<String> jars = new ArrayList<>();
        Option<String> own = SparkContext.jarOfClass(SparkRunner.class);
        if (own.isDefined()) {
            File jar = new File(URI.create("file:" + own.get()));
            jars.add(jar.toURI().toString());
            try (JarFile opened = new JarFile(jar)) {
                for (String name : opened.getManifest()
                        .getMainAttributes()
                        .getValue("Class-Path")
                        .split(" ", -1)) {
                    File neighbour = new File(jar.getParentFile(), name);
                    if (neighbour.isFile()) {
                        jars.add(neighbour.toURI().toString());
                    }
                }
            }
        }
        return jars;
    }

    private static String firstLine(Exception failure) {
        return String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
    }
}
