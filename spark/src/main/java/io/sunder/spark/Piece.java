package io.sunder.spark;

import io.sunder.audio.Audio;
import io.sunder.audio.Cue;
import io.sunder.audio.Filters;
import io.sunder.audio.Journal;
import io.sunder.audio.Listener;
import io.sunder.audio.Track;
import io.sunder.batch.runner.RowTask;
import io.sunder.batch.runner.Scratch;
import io.sunder.batch.runner.Storage;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.io.AudioFile;
import io.sunder.io.AudioFiles;
import io.sunder.io.FilterFiles;
import io.sunder.io.SampleFormat;
import io.sunder.io.WavWriter;
import io.sunder.method.Method;
import io.sunder.method.Settings;
import io.sunder.pipeline.Block;
import io.sunder.pipeline.BlockSeparator;
import io.sunder.pipeline.Blocks;
import io.sunder.pipeline.Catalogue;
import io.sunder.pipeline.FilterModel;
import io.sunder.pipeline.Pipeline;
import io.sunder.pipeline.Request;
import io.sunder.pipeline.StaleFilters;
import io.sunder.run.Recipe;
import io.sunder.separate.Separators;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A run of a long recording's blocks, the very blocks that one machine would separate. Its samples are stored apart, so
 * that its executor need not fetch or decode the whole recording.
 *
 * @param frames the length of the whole recording
 * @param first the first block
 * @param end the block after the last
 */
record Piece(String location, long frames, long first, long end) implements Serializable {
    /**
     * A piece's result. The folder holds a file for each block and track, as {@link #file} names it.
     *
     * @param tracks in order
     */
    record Separated(Piece piece, String folder, List<Track> tracks, Journal remarks, double seconds)
            implements Serializable {}

    static String file(long block, int track) {
        return block + "-" + track + ".wav";
    }

    /** Returns what is to be done to each block. The recipe's method must be one for known filters. */
    static FilterModel model(Recipe recipe, Filters filters) {
        return request(recipe).model(filters);
    }

    private static Request request(Recipe recipe) {
        Map<String, String> settings = new HashMap<>(recipe.settings());
        settings.put("history", Boolean.toString(recipe.report() || recipe.history()));
        Method method = Catalogue.methods().get(Separators.names().indexOf(recipe.method()));
        return new Request(method, new Settings(settings), recipe.images(), recipe.residual());
    }

    /** Stores a row's pieces; there are none unless it has filters, is long enough for two, and needs no stage but the blocks. */
    static List<Piece> cut(RowTask task, Storage storage, double seconds) throws IOException {
        Recipe recipe = task.row().recipe();
        if (Double.isInfinite(seconds)
                || task.row().filters().isEmpty()
                || recipe.mono()
                || recipe.dry()
                || recipe.turns()
                || recipe.utterances()
                || !recipe.separator().takesFilters()) {
            return List.of();
        }
        try (Scratch scratch = new Scratch(storage);
                AudioFile mixture = AudioFiles.reader()
                        .withListener(new Journal())
                        .open(scratch.fetch(task.row().mixture()))) {
            if (mixture.seconds() < 2 * seconds) {
                return List.of();
            }
            Filters filters = filters(task, scratch, mixture);
            if (!Pipeline.repair(request(recipe), mixture, Cue.of(filters), Job.QUIET)
                            .isUntouched()
                    || StaleFilters.update(request(recipe), mixture, filters, Job.QUIET)
                            .isPresent()) {
                return List.of();
            }
            Blocks blocks = model(recipe, filters).blocks(mixture.frames());
            long count = Math.min(blocks.count(), (long) (mixture.seconds() / seconds));
            String folder = task.newFolder(storage);
            Path outbox = Files.createDirectories(scratch.outbox(folder));
            List<Piece> pieces = new ArrayList<>();
            for (long n = 0; n < count; n++) {
                Piece piece = new Piece(
                        storage.resolve(folder, n + ".wav"),
                        mixture.frames(),
                        n * blocks.count() / count,
                        (n + 1) * blocks.count() / count);
                piece.write(mixture, blocks, outbox.resolve(n + ".wav"));
                scratch.deliver(outbox.resolve(n + ".wav"), piece.location());
                pieces.add(piece);
            }
            return pieces;
        }
    }

    private void write(AudioFile mixture, Blocks blocks, Path file) {
        long stop = blocks.start(end - 1) + blocks.length();
        try (WavWriter writer =
                WavWriter.create(file, mixture.sampleRate(), mixture.channelCount(), SampleFormat.FLOAT_32)) {
            for (long start = blocks.start(first); start < stop; start += blocks.length()) {
                writer.append(mixture.read(start, (int) Math.min(blocks.length(), stop - start)));
            }
            writer.finish();
        }
    }

    /** What the readers have to say is dropped here: the join reads the same files and passes it on. */
    private static Filters filters(RowTask task, Scratch scratch, AudioFile mixture) throws IOException {
        return FilterFiles.reader()
                .withMixture(mixture)
                .withListener(new Journal())
                .read(scratch.fetch(task.row().filters()));
    }

    Separated separate(RowTask task, Storage storage, int threads, Listener canceller) throws IOException {
        long started = System.nanoTime();
        try (Scratch scratch = new Scratch(storage);
                AudioFile samples = AudioFiles.open(scratch.fetch(location));
                Workers workers = Workers.of(threads)) {
            var work = model(task.row().recipe(), filters(task, scratch, samples));
            Blocks blocks = work.blocks(frames);
            BlockSeparator separator = work.separator(blocks.length(), workers);
            String folder = task.newFolder(storage);
            Path outbox = Files.createDirectories(scratch.outbox(folder));
            Journal remarks = new Journal(canceller);
            List<Track> names = List.of();
            for (long block = first; block < end; block++) {
                Audio mixture = samples.read(blocks.start(block) - blocks.start(first), blocks.length());
                Map<Track, Audio> tracks =
                        separator.separate(new Block(blocks.start(block), mixture), new Job(workers, remarks));
                names = List.copyOf(tracks.keySet());
                int track = 0;
                for (Audio audio : tracks.values()) {
                    String file = file(block, track++);
                    AudioFiles.write(outbox.resolve(file), audio);
                    scratch.deliver(outbox.resolve(file), storage.resolve(folder, file));
                }
            }
            return new Separated(this, folder, names, remarks, (System.nanoTime() - started) * 1e-9);
        }
    }
}
