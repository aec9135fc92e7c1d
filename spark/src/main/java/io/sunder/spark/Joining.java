package io.sunder.spark;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.Listener;
import io.sunder.audio.Recording;
import io.sunder.audio.Track;
import io.sunder.audio.TrackSink;
import io.sunder.batch.Scratch;
import io.sunder.batch.Storage;
import io.sunder.io.AudioFiles;
import io.sunder.pipeline.Blocks;
import io.sunder.pipeline.Delivery;
import io.sunder.pipeline.FilterChecks;
import io.sunder.pipeline.Joiner;
import io.sunder.run.Cue;
import io.sunder.run.Recipe;
import io.sunder.separate.Separator;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Stands in for a row's filters once its pieces are separated: it gives the job their blocks, faded together. */
record Joining(Cue known, Recipe recipe, List<Piece.Separated> parts, Storage storage, Listener listener)
        implements Cue {
    @Override
    public String kind() {
        return known.kind();
    }

    @Override
    public List<Path> files() {
        return known.files();
    }

    @Override
    public List<String> names() {
        return known.names();
    }

    @Override
    public Optional<Filters> filters() {
        return known.filters();
    }

    @Override
    public void separate(Separator separator, Recording mixture, TrackSink sink) {
        var work = Piece.model(recipe, filters().orElseThrow());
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
