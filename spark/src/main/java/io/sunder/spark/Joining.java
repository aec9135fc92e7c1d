package io.sunder.spark;

import io.sunder.audio.Audio;
import io.sunder.audio.Cue;
import io.sunder.audio.Listener;
import io.sunder.audio.Recording;
import io.sunder.audio.Track;
import io.sunder.audio.TrackSink;
import io.sunder.batch.runner.Scratch;
import io.sunder.batch.runner.Storage;
import io.sunder.io.AudioFiles;
import io.sunder.pipeline.Blocks;
import io.sunder.pipeline.Delivery;
import io.sunder.pipeline.FilterChecks;
import io.sunder.pipeline.Joiner;
import io.sunder.run.Recipe;
import io.sunder.run.internal.JobRun;
import io.sunder.separate.Findings;
import io.sunder.separate.Separator;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Stands in for the separation once a row's pieces are separated: it gives the job their blocks, faded together. */
record Joining(Recipe recipe, List<Piece.Separated> parts, Storage storage) implements JobRun.Separating {
    @Override
    public Optional<Findings> separate(
            Separator separator, Recording mixture, Cue cue, TrackSink sink, Listener listener) {
        var work = Piece.model(recipe, cue.filters().orElseThrow());
        FilterChecks.check(work.room(), listener);
        Blocks blocks = work.blocks(mixture.frames());
        Joiner joiner = new Joiner(listener);
        Delivery delivery = new Delivery(sink);
        for (Piece.Separated part : parts) {
            joiner.hear(part.remarks());
            for (long block = part.piece().first(); block < part.piece().end(); block++) {
                delivery.accept(joiner.add(blocks, block, tracks(part, block)));
            }
        }
        joiner.reportChoices();
        return Optional.empty();
    }

    private Map<Track, Audio> tracks(Piece.Separated part, long block) {
        Map<Track, Audio> tracks = new LinkedHashMap<>();
        try (Scratch scratch = new Scratch(storage)) {
            for (Track name : part.tracks()) {
                String file = storage.resolve(part.folder(), Piece.file(block, tracks.size()));
                tracks.put(name, AudioFiles.read(scratch.fetch(file)));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return tracks;
    }
}
